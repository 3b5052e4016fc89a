// ISO 4217's minor units. Intl has those of everyday use instead, which differ for some currencies.
const NO_DECIMALS = /^(?:bif|clp|djf|gnf|isk|jpy|kmf|krw|pyg|rwf|ugx|vnd|vuv|xaf|xof|xpf)$/;
const THREE_DECIMALS = /^(?:bhd|iqd|jod|kwd|lyd|omr|tnd)$/;

export const isCurrency = (code: string): boolean => Intl.supportedValuesOf('currency').includes(code.toUpperCase());

/** An amount as `charge_amount` takes it. One that is not a whole number of minor units throws: it is never rounded. */
export function exactAmount(given: unknown, currency: string): string {
  const places = NO_DECIMALS.test(currency) ? 0 : THREE_DECIMALS.test(currency) ? 3 : 2;
  // Six places hide the binary error in a sum such as 0.1 + 0.2, and nothing that is money.
  const text = typeof given === 'number' ? given.toFixed(6).replace(/^-(?=0\.0+$)/, '') : given;
  const [, whole, fraction = ''] = (typeof text === 'string' && /^(\d{1,9})(?:\.(\d+))?$/.exec(text.trim())) || [];
  if (whole === undefined || /[1-9]/.test(fraction.slice(places))) {
    throw new TypeError(
      `An amount in ${currency.toUpperCase()} is a plain number from 0 to 999999999 with ${places || 'no'} decimals` +
        `${places ? ' at most' : ''}, not ${String(given).slice(0, 40)}.`,
    );
  }
  return places === 0 ? String(Number(whole)) : `${Number(whole)}.${fraction.slice(0, places).padEnd(places, '0')}`;
}
