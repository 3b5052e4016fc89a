const MAX_LENGTH = 1024;

/** The value of `+ - * /` and brackets over literal numbers, or undefined where the text is anything else. */
export function evaluateArithmetic(text: string): number | undefined {
  if (text.length > MAX_LENGTH) return undefined;
  const tokens = (text.match(/\d+\.?\d*|\.\d+|\S/g) ?? []).reverse();
  const take = (...wanted: string[]): string | undefined =>
    wanted.includes(tokens.at(-1) ?? '') ? tokens.pop() : undefined;

  const factor = (): number => {
    const sign = take('-', '+');
    if (sign) return sign === '-' ? -factor() : factor();
    if (!take('(')) return Number(tokens.pop());
    const inner = sum();
    return take(')') ? inner : Number.NaN;
  };
  const product = (): number => {
    let value = factor();
    for (let sign = take('*', '/'); sign; sign = take('*', '/'))
      value = sign === '*' ? value * factor() : value / factor();
    return value;
  };
  const sum = (): number => {
    let value = product();
    for (let sign = take('+', '-'); sign; sign = take('+', '-')) value += sign === '+' ? product() : -product();
    return value;
  };

  const value = sum();
  return tokens.length === 0 && Number.isFinite(value) ? value : undefined;
}
