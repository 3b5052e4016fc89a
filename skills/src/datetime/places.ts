import { offsetAt } from './clock.ts';
import { type City, countryName, GAZETTEER, type Region } from './gazetteer.ts';
import { keyOf, type Matches, type Zone, zoneCalled } from './zones.ts';

/** Of places that share a name, one is meant if it has this share of their people: London is not in Ontario. */
const NAMESAKE_SHARE = 0.85;
/** A region has one time if this share of its people keep it: Texas does, Tennessee does not. */
const REGION_SHARE = 0.92;

const { cities, countries, states, areas, codes } = GAZETTEER;

const peopleIn = (group: City[]): number => group.reduce((sum, city) => sum + city.population, 0);

/** Groups cities whose clocks agree all year, with the most people first. */
function byClock(all: City[], now: number): City[][] {
  const year = new Date(now).getUTCFullYear();
  const clocks = new Map<string, string>();
  const groups = new Map<string, City[]>();
  for (const city of all.toSorted((a, b) => b.population - a.population)) {
    const clock =
      clocks.get(city.zone) ?? [now, Date.UTC(year, 0), Date.UTC(year, 6)].map((at) => offsetAt(at, city.zone)).join();
    clocks.set(city.zone, clock);
    if (!groups.has(clock)) groups.set(clock, []);
    groups.get(clock)?.push(city);
  }
  return [...groups.values()].sort((a, b) => peopleIn(b) - peopleIn(a));
}

function zoneOf(city: City): Zone {
  const within = states.has(keyOf(city.province)) ? city.province : countryName(city.country);
  return zoneCalled(within.startsWith(city.name) ? city.name : `${city.name}, ${within}`, city.zone);
}

function fromCities(namesakes: City[], now: number): Matches {
  const groups = byClock(namesakes, now);
  const isClear = peopleIn(groups[0] ?? []) >= NAMESAKE_SHARE * peopleIn(namesakes);
  return groups.slice(0, isClear ? 1 : undefined).map(([largest]) => zoneOf(largest as City));
}

function fromRegion({ name, cities: all }: Region, now: number): Matches {
  const [main = [], ...others] = byClock(all, now);
  if (peopleIn(main) < REGION_SHARE * peopleIn(all)) return [main, ...others].map(([city]) => zoneOf(city as City));
  const zone = zoneCalled(name, (main[0] as City).zone);
  return [others.length ? { ...zone, caveat: `Parts of ${name} keep another time; a city would settle it.` } : zone];
}

function fromRegions(regions: Region[], now: number): Matches {
  const [only, another] = regions;
  if (only && !another) return fromRegion(only, now);
  const all = regions.flatMap((region) => region.cities);
  return byClock(all, now).map(([city]) => zoneOf(city as City));
}

function regionsNamed(key: string): Region[] {
  const major = [countries, states].flatMap((index) => index.get(key) ?? []);
  return major.length ? major : (codes.get(key) ?? areas.get(key) ?? []);
}

/** Whether the words, such as "texas usa", all name regions that hold the city. */
function liesIn(city: City, words: string[]): boolean {
  const holds = (key: string): boolean =>
    regionsNamed(key).some((region) => region.cities.includes(city)) ||
    // A city that only tzdb lists has no province, and belongs to no region's list.
    (!city.province && countries.get(key)?.[0]?.cities[0]?.country === city.country);
  return (
    words.length === 0 ||
    words.some((_, last) => holds(words.slice(0, last + 1).join(' ')) && liesIn(city, words.slice(last + 1)))
  );
}

function findWhole(key: string, now: number): Matches {
  const state = states.get(key) ?? [];
  const country = countries.get(key);
  if (country) return fromRegions([...country, ...state], now);
  const namesakes = cities.get(key) ?? [];
  if (state.length) {
    const inState = state.flatMap((region) => region.cities);
    const elsewhere = namesakes.filter((city) => !inState.includes(city));
    const isClear = peopleIn(inState) >= NAMESAKE_SHARE * (peopleIn(inState) + peopleIn(elsewhere));
    return isClear ? fromRegions(state, now) : [...fromRegions(state, now), ...fromCities(elsewhere, now)];
  }
  return namesakes.length ? fromCities(namesakes, now) : fromRegions(areas.get(key) ?? [], now);
}

/** "Portland, Maine", "Austin TX USA", "Georgia, USA" */
function findQualified(words: string[], now: number): Matches {
  for (let split = words.length - 1; split > 0; split--) {
    const key = words.slice(0, split).join(' ');
    const within = words.slice(split).filter((word, index) => index > 0 || word !== 'in' || split === words.length - 1);
    const state = states.get(key)?.find((region) => liesIn(region.cities[0] as City, within));
    if (state) return fromRegion(state, now);
    const namesakes = cities.get(key)?.filter((city) => liesIn(city, within));
    if (namesakes?.length) return fromCities(namesakes, now);
  }
  return [];
}

/** A town that is not listed keeps the time of the state or country said after it. */
function findSurroundings(name: string, words: string[], now: number): Matches {
  const afterComma = keyOf(name.split(',')[1] ?? '');
  const [lastTwo, last] = [-2, -1].map((start) => states.get(words.slice(start).join(' ')));
  const named = afterComma ? regionsNamed(afterComma) : (lastTwo ?? last ?? []);
  // After a town, "CA" is California rather than Canada.
  const american = named.filter((region) => afterComma.length === 2 && region.cities[0]?.country === 'US');
  return fromRegions(american.length ? american : named, now);
}

/** The zones that a city, state or country may mean. `now` decides which zones keep the same time. */
export function findPlace(name: string, now: number): Matches {
  const key = keyOf(name);
  const state = /^state of (.+)$|^(.+) state$/.exec(key);
  if (state) return fromRegions(states.get(state[1] ?? state[2] ?? '') ?? [], now);
  const country = /^(?:country|republic) of (.+)$|^(.+?) (?:the )?country$/.exec(key);
  if (country) return fromRegions(countries.get(country[1] ?? country[2] ?? '') ?? [], now);

  const words = key.split(' ');
  const attempts = [
    () => findWhole(key, now),
    // Codes count only in capitals: "my time" is not Malaysia's.
    () => fromRegions((name.includes(key.toUpperCase()) && codes.get(key)) || [], now),
    () => findQualified(words, now),
    () => fromCities(cities.get(key.endsWith(' city') ? key.slice(0, -5) : `${key} city`) ?? [], now),
    () => findSurroundings(name, words, now),
  ];
  for (const attempt of attempts) {
    const matches = attempt();
    if (matches.length) return matches;
  }
  return [];
}
