import { rawTimeZones } from '@vvo/tzdb';
import cityTimezones from 'city-timezones';
import { keyOf } from './zones.ts';

export interface City {
  name: string;
  zone: string;
  population: number;
  /** Its state, province or county; may be empty. */
  province: string;
  /** ISO 3166 code of two letters. */
  country: string;
}

/** A country, state or province. */
export interface Region {
  name: string;
  cities: City[];
}

/** Places by the key of each of their names. */
interface Gazetteer {
  cities: Map<string, City[]>;
  countries: Map<string, Region[]>;
  /** Of the United States, Canada and Australia, whose names callers use on their own. */
  states: Map<string, Region[]>;
  /** Everywhere else's provinces, and the areas of named zones such as "Arabian time". */
  areas: Map<string, Region[]>;
  /** Postal codes of states and ISO codes of countries. */
  codes: Map<string, Region[]>;
}

const FEDERATIONS = new Set(['US', 'CA', 'AU']);

const COUNTRY_NAMES: Record<string, string> = {
  US: 'us,usa,america,states',
  GB: 'uk,britain,great britain,england,scotland,wales,northern ireland',
  AE: 'uae,emirates',
  NL: 'holland',
  KR: 'korea',
  NZ: 'nz',
  CZ: 'czech republic',
  TR: 'turkey',
  MM: 'burma',
  SA: 'saudi',
  CD: 'drc,congo,democratic republic of the congo',
  CG: 'congo',
  CI: 'ivory coast',
  BA: 'bosnia',
  TT: 'trinidad',
  VA: 'vatican',
  VI: 'virgin islands',
};

const STATE_CODES: Record<string, string> = {
  Alberta: 'ab',
  'British Columbia': 'bc',
  Manitoba: 'mb',
  'New Brunswick': 'nb',
  'Newfoundland and Labrador': 'nl',
  'Nova Scotia': 'ns',
  Ontario: 'on',
  Québec: 'qc',
  Saskatchewan: 'sk',
  'New South Wales': 'nsw',
  Queensland: 'qld',
  Victoria: 'vic',
  'Western Australia': 'wa',
};

const CITY_NAMES: Record<string, string> = {
  'new york': 'nyc,new york city,manhattan,brooklyn,queens,bronx,staten island,long island',
  'los angeles': 'la,hollywood',
  'san francisco': 'sf,san fran,bay area,silicon valley',
  'washington dc': 'washington,dc',
  'las vegas': 'vegas',
  philadelphia: 'philly',
  boston: 'new england',
  honolulu: 'maui,oahu',
  'rio de janeiro': 'rio',
  bengaluru: 'bangalore',
  mumbai: 'bombay',
  chennai: 'madras',
  kolkata: 'calcutta',
  beijing: 'peking',
  'ho chi minh city': 'saigon,ho chi minh',
  kyiv: 'kiev',
  'tel aviv yafo': 'tel aviv',
  makkah: 'mecca',
};

const DISPLAY_NAMES = new Intl.DisplayNames('en', { type: 'region' });

export function countryName(code: string): string {
  return DISPLAY_NAMES.of(code) ?? code;
}

function file<T>(index: Map<string, T[]>, key: string, item: T): void {
  const items = index.get(key);
  if (!items) index.set(key, [item]);
  else if (!items.includes(item)) items.push(item);
}

function build(): Gazetteer {
  const places: Gazetteer = {
    cities: new Map(),
    countries: new Map(),
    states: new Map(),
    areas: new Map(),
    codes: new Map(),
  };
  const regions = new Map<string, Region>();
  const addTo = (id: string, name: string, city: City, register: (region: Region) => void): void => {
    let region = regions.get(id);
    if (!region) {
      region = { name, cities: [] };
      regions.set(id, region);
      register(region);
    }
    region.cities.push(city);
  };
  const addToCountry = (city: City, name: string, iso3 = ''): void =>
    addTo(city.country, name, city, (region) => {
      region.name = countryName(city.country);
      const names = [name, region.name, ...(COUNTRY_NAMES[city.country]?.split(',') ?? [])];
      for (const each of names) file(places.countries, keyOf(each), region);
      for (const code of [city.country, iso3]) if (code) file(places.codes, code.toLowerCase(), region);
    });

  for (const row of cityTimezones.cityMapping) {
    const country = row.country === 'Kosovo' ? 'XK' : row.iso2;
    if (!row.timezone || !/^[A-Z]{2}$/.test(country)) continue;
    const province = row.province ?? '';
    const city = { name: row.city, zone: row.timezone, population: Math.max(row.pop, 1), province, country };
    file(places.cities, keyOf(row.city), city);
    if (row.city_ascii !== row.city) file(places.cities, keyOf(row.city_ascii), city);
    addToCountry(city, row.country, row.iso3);
    if (!province) continue;
    addTo(`${city.country}/${province}`, province, city, (region) => {
      const isState = FEDERATIONS.has(city.country);
      file(isState ? places.states : places.areas, keyOf(province), region);
      const code = isState && (STATE_CODES[province] ?? row.state_ansi);
      if (code) file(places.codes, code.toLowerCase(), region);
    });
  }

  // tzdb follows each IANA release, so it knows small territories and the cities that have changed zone.
  for (const { name: zone, countryCode: country, countryName, mainCities, alternativeName, group } of rawTimeZones) {
    const ianaCity = zone.slice(zone.lastIndexOf('/') + 1).replaceAll('_', ' ');
    const main = { name: mainCities[0] || ianaCity, zone, population: 1, province: '', country };
    addToCountry(main, countryName);
    addTo(alternativeName, alternativeName, main, (region) => file(places.areas, keyOf(alternativeName), region));
    for (const name of new Set([ianaCity, ...mainCities].filter(Boolean))) {
      const [known, namesake] = places.cities.get(keyOf(name))?.filter((city) => city.country === country) ?? [];
      if (!known) file(places.cities, keyOf(name), { ...main, name });
      else if (!namesake && country !== 'US' && !group.includes(known.zone)) known.zone = zone;
    }
  }

  for (const [key, names] of Object.entries(CITY_NAMES)) {
    const [largest] = (places.cities.get(key) ?? []).toSorted((a, b) => b.population - a.population);
    if (largest) for (const name of names.split(',')) file(places.cities, name, largest);
  }
  return places;
}

export const GAZETTEER: Gazetteer = build();
