/** A time zone, with the words for it. */
export interface Zone {
  /** An IANA name, or a fixed offset such as "+05:30". */
  id: string;
  /** Completes "the time in ...". */
  label: string;
  /** A sentence to add to the answer. */
  caveat?: string;
}

/** One zone is an answer, several mean that the name is ambiguous, and none that it is unknown. */
export type Matches = Zone[];

export const UTC: Zone = { id: 'UTC', label: 'UTC' };

// People say "EST" all year, so a seasonal abbreviation means its region's clock, whatever the season.
const NAMED: [id: string, label: string, names: string][] = [
  ['America/New_York', 'US Eastern time', 'eastern,et,est,edt,east coast,us eastern,est5edt'],
  ['America/Chicago', 'US Central time', 'central,ct,cst,cdt,us central,cst6cdt'],
  ['America/Denver', 'US Mountain time', 'mountain,mt,mst,mdt,us mountain,mst7mdt'],
  ['America/Los_Angeles', 'US Pacific time', 'pacific,pt,pst,pdt,west coast,us pacific,pst8pdt'],
  ['America/Anchorage', 'Alaska time', 'akt,akst,akdt,alaskan'],
  ['Pacific/Honolulu', 'Hawaii time', 'hst,hast,hawaiian,hawaii aleutian'],
  ['America/Halifax', 'Atlantic time', 'atlantic,ast,adt'],
  ['America/St_Johns', 'Newfoundland time', 'newfoundland,nst,ndt'],
  ['America/Sao_Paulo', 'Brasília time', 'brt'],
  ['Europe/London', 'UK time', 'bst,british'],
  ['Europe/Lisbon', 'Western European time', 'western european,wet'],
  ['Europe/Paris', 'Central European time', 'central european,central europe,cet,cest'],
  ['Europe/Athens', 'Eastern European time', 'eastern european,eet,eest'],
  ['Europe/Moscow', 'Moscow time', 'msk'],
  ['Africa/Lagos', 'West Africa time', 'west africa,wat'],
  ['Africa/Maputo', 'Central Africa time', 'central africa,cat'],
  ['Africa/Nairobi', 'East Africa time', 'east africa,eat'],
  ['Africa/Johannesburg', 'South Africa time', 'sast,south african'],
  ['Asia/Dubai', 'Gulf time', 'gulf,gst'],
  ['Asia/Karachi', 'Pakistan time', 'pkt'],
  ['Asia/Kolkata', 'India time', 'ist,indian'],
  ['Asia/Jerusalem', 'Israel time', 'ist,idt,israeli'],
  ['Europe/Dublin', 'Irish time', 'ist,irish'],
  ['Asia/Bangkok', 'Indochina time', 'indochina,ict'],
  ['Asia/Jakarta', 'Western Indonesia time', 'wib'],
  ['Asia/Singapore', 'Singapore time', 'sgt'],
  ['Asia/Hong_Kong', 'Hong Kong time', 'hkt'],
  ['Asia/Shanghai', 'China time', 'chinese'],
  ['Asia/Manila', 'Philippine time', 'philippine,pht'],
  ['Asia/Tokyo', 'Japan time', 'jst,japanese'],
  ['Asia/Seoul', 'Korea time', 'kst,korean'],
  ['Australia/Perth', 'Australian Western time', 'australian western,awst'],
  ['Australia/Adelaide', 'Australian Central time', 'australian central,acst,acdt'],
  ['Australia/Sydney', 'Australian Eastern time', 'australian eastern,aet,aest,aedt'],
  ['Pacific/Auckland', 'New Zealand time', 'nzt,nzst,nzdt'],
  ['UTC', 'UTC', 'utc,z,zulu,universal,coordinated universal,universal coordinated,gmt,greenwich mean'],
];

/** A name without case, accents, punctuation or the words around it: "in St. John's time" is "st johns". */
export function keyOf(name: string): string {
  if (/^[a-z]+$/i.test(name)) return name.toLowerCase();
  return name
    .normalize('NFD')
    .toLowerCase()
    .replace(/[\u0300-\u036f.'’]/g, '')
    .replaceAll('&', ' and ')
    .replace(/[^\p{L}\d+]+/gu, ' ')
    .replace(/\b(?:(s)ain(t)e?|(f)or(t)|(m)oun(t))\b/g, '$1$2$3$4$5$6')
    .trim()
    .replace(/^(?:in )?(?:the )?/, '')
    .replace(/(?: (?:standard|daylight|savings?|summer|local))*(?: time)?(?: ?zone)?$/, '');
}

function readOffset(name: string): Matches | undefined {
  const spelled = name
    .toLowerCase()
    .replace('plus', '+')
    .replace(/minus|[−–]/, '-');
  const match = /^(?:utc|gmt)? ?([+-]) ?(\d\d?)(?::?([0-5]\d)|(\.5|\.75))?(?: hours?)?$/.exec(spelled);
  if (!match) return undefined;
  const [, sign, hours = '', minutes, fraction] = match;
  if (Number(hours) > (sign === '+' ? 14 : 12)) return [];
  const id = `${sign}${hours.padStart(2, '0')}:${minutes ?? (fraction ? Number(fraction) * 60 : '00')}`;
  return [id.endsWith('00:00') ? UTC : { id, label: `UTC${id}` }];
}

function readIana(name: string): Matches | undefined {
  if (!name.includes('/')) return undefined;
  const spelled = name.replace(/ ?\/ ?/g, '/').replaceAll(' ', '_');
  try {
    const id = new Intl.DateTimeFormat('en-US', { timeZone: spelled }).resolvedOptions().timeZone;
    // Intl answers with older spellings, such as Asia/Calcutta, which nobody wants to hear back.
    return [{ id, label: id.toLowerCase() === spelled.toLowerCase() ? id : spelled }];
  } catch {
    return undefined;
  }
}

/** Adds the IANA name to a label, so that the model can see which zone was taken. */
export function zoneCalled(label: string, id: string): Zone {
  return id === 'UTC' ? UTC : { id, label: `${label} (${id})` };
}

/** Reads IANA names, offsets, spoken zone names and abbreviations. It needs no data, unlike places. */
export function findZone(name: string): Matches {
  const tidy = name.replace(/\s+/g, ' ').trim();
  // "Pacific Standard Time (PST)", "Eastern Time (US & Canada)"
  const key = keyOf(tidy.replace(/(?<=time) ?\((?:[a-z]{2,4}|us (?:&|and) canada)\)$/i, ''));
  return (
    readOffset(tidy) ??
    readIana(tidy) ??
    NAMED.filter(([, , names]) => names.split(',').includes(key)).map(([id, label]) => zoneCalled(label, id))
  );
}
