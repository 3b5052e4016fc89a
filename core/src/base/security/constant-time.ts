/** Compares in a time that depends on the length of `given` alone, and so does not show where the two differ. */
export function sameText(given: string, expected: string): boolean {
  // Not timingSafeEqual: making its two buffers costs more than a token's MAC.
  let difference = given.length ^ expected.length;
  const other = given.length === expected.length ? expected : given;
  for (let at = 0; at < given.length; at++) difference |= given.charCodeAt(at) ^ other.charCodeAt(at);
  return difference === 0;
}
