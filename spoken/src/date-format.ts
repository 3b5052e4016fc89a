const MOST_FORMATS = 200;

const formats = new Map<string, Intl.DateTimeFormat>();

/** Making a formatter costs as much as using it fifty times, and a tenant's clock is made anew for each request. */
export function dateFormat(locale: string, options: Intl.DateTimeFormatOptions): Intl.DateTimeFormat {
  const key = JSON.stringify([locale, options]);
  const format = formats.get(key) ?? new Intl.DateTimeFormat(locale, options);
  if (formats.size >= MOST_FORMATS && !formats.has(key)) formats.clear();
  formats.set(key, format);
  return format;
}
