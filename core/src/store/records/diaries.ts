import { createHash, randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { isInternal, placeOf, textOf } from './call-record.ts';
import { type Intent, type Page, release, settle } from './diary-page.ts';
import type { RecordRow } from './record-store.ts';
import { clash, DAY_MS, type DiaryName, daysOf, type Entry, entryOf, type Reservation } from './reservation.ts';
import type { SealedStore } from './sealer.ts';

/** What a diary has within a stretch of time. */
export interface DiaryView {
  held: Reservation[];
  /** Times that a write is about to take. They may yet stay free. */
  pending: Reservation[];
  /** The latest times that records held or tried to, and do not: after a move, an erasure or a write that failed. */
  released: Reservation[];
}

/** A time that a record takes before or after a write, with the revision that the write replaces. */
export interface Change extends Entry, Pick<Intent, 'base'> {
  /** Set where the time must be free: how long others wait for the write. */
  patienceMs?: number | undefined;
}

type PageName = DiaryName & { id: string; day: number };

/** A writer that has not been heard of for this long after others stopped waiting for it is taken for dead. */
const ABANDONED_MS = 60_000;

function pageName({ agent, kind, diary }: DiaryName, day: number): PageName {
  const hash = createHash('sha256').update(JSON.stringify([agent, kind, diary, day]));
  return { agent, kind, diary, day, id: `diary-${hash.digest('hex').slice(0, 24)}` };
}

/** In one order for all writers, so that two do not each wait for the other. */
function byPage(changes: readonly Change[]): { name: PageName; changes: Change[] }[] {
  const pages = new Map<string, { name: PageName; changes: Change[] }>();
  for (const change of changes)
    for (const name of daysOf(change.time).map((day) => pageName(change, day))) {
      if (!pages.has(name.id)) pages.set(name.id, { name, changes: [] });
      pages.get(name.id)?.changes.push(change);
    }
  return [...pages.values()].sort((a, b) => a.name.day - b.name.day);
}

/**
 * Finds reservations by their time, and keeps them apart, with nothing but a store's compare-and-set of one row.
 *
 * A writer notes its intent on each day's page, writes the record, and then settles the pages. Whoever meets an intent
 * reads the record. If that is not written yet, they wait, and at last fence the writer off by taking the revision that
 * its write needs. So a clock decides only how long to wait, and a writer that was merely slow starts again.
 */
export class Diaries {
  private readonly vault: SealedStore;
  /** One process's edits of a page take turns, so that only instances contend for it. */
  private readonly turns = new Map<string, Promise<unknown>>();

  constructor(vault: SealedStore) {
    this.vault = vault;
  }

  /** The time that a stored row takes. One that cannot be decrypted takes none. */
  entryIn(row: RecordRow): Entry | undefined {
    const text = isInternal(row) ? undefined : this.vault.sealer.open(row, placeOf(row));
    return text?.includes('"booked"') ? entryOf(row, JSON.parse(text).data) : undefined;
  }

  async view(diary: DiaryName, span: Pick<Reservation, 'start' | 'end'>): Promise<DiaryView> {
    await this.vault.unlock();
    const pages = await Promise.all(daysOf(span).map((day) => this.healed(pageName(diary, day))));
    const within = (times: Reservation[]): Reservation[] => {
      const distinct = new Map(times.map((time) => [`${time.id} ${time.start} ${time.resource}`, time]));
      return [...distinct.values()].filter(({ start, end }) => start < span.end && end > span.start);
    };
    return {
      held: within(pages.flatMap(({ held }) => held)),
      pending: within(pages.flatMap(({ intents }) => intents.map(({ time }) => time))),
      released: within(pages.flatMap(({ released }) => released)),
    };
  }

  /**
   * Runs `write` with the diaries kept in step. Where a change with `patienceMs` finds its time taken, nothing is written
   * and the result is undefined. `prepare` runs once the time is set aside, and may throw to give it back.
   */
  async around<T>(
    changes: readonly Change[],
    write: () => Promise<T>,
    prepare?: () => Promise<void>,
  ): Promise<T | undefined> {
    const writer = randomUUID();
    const pages = byPage(changes);
    const noted: typeof pages = [];
    let isWriteUnsure = false;
    try {
      for (const page of pages) {
        if (!(await this.note(page.name, page.changes, writer))) return undefined;
        noted.push(page);
      }
      await prepare?.();
      isWriteUnsure = true;
      const written = await write();
      isWriteUnsure = false;
      return written;
    } finally {
      // A write that failed may still land, so its intents stay. Whatever is left here, the next reader settles.
      if (!isWriteUnsure) await Promise.allSettled(noted.map(({ name, changes }) => this.close(name, changes, writer)));
    }
  }

  private async note(name: PageName, changes: readonly Change[], writer: string): Promise<boolean> {
    const { time: wanted, patienceMs: patience = 0 } = changes.find(({ patienceMs }) => patienceMs) ?? {};
    const isInTheWay = (time: Reservation): boolean =>
      wanted !== undefined && time.id !== wanted.id && clash(time, wanted);
    const waitingSince = new Map<string, number>();
    for (;;) {
      const obstacle = await this.edit(name, async (page): Promise<Intent | 'taken' | undefined> => {
        const doubted = [...page.held, ...page.intents.map(({ time }) => time)].filter(isInTheWay);
        await this.settle(name, page, doubted);
        if (page.held.some(isInTheWay)) return 'taken';
        const rival = page.intents.find(({ time, waitUntil }) => waitUntil && isInTheWay(time));
        if (rival) return rival;
        for (const { time, base, patienceMs } of changes)
          page.intents.push({ time, base, writer, waitUntil: patienceMs && Date.now() + patienceMs });
        return undefined;
      });
      if (typeof obstacle !== 'object') return obstacle === undefined;
      // The rival's clock may be far ahead of this one.
      const since = waitingSince.get(obstacle.writer) ?? performance.now();
      waitingSince.set(obstacle.writer, since);
      const waited = performance.now() - since;
      const isOverdue = Date.now() >= (obstacle.waitUntil ?? 0) || waited > patience;
      // Most writes take a few milliseconds, so the pauses start short.
      await (isOverdue ? this.fence(name, obstacle) : sleep(2 + Math.random() * Math.min(waited, 50)));
    }
  }

  private close(name: PageName, changes: readonly Change[], writer: string): Promise<void> {
    return this.edit(name, async (page) => {
      const times = changes.map(({ time }) => time);
      page.intents = page.intents.filter((intent) => intent.writer !== writer);
      await this.settle(name, page, times);
      release(page, times);
    });
  }

  private async healed(name: PageName): Promise<Page> {
    const { page } = await this.read(name);
    const settleAll = (one: Page): Promise<void> =>
      this.settle(
        name,
        one,
        one.intents.map(({ time }) => time),
      );
    const abandoned = page.intents.filter(({ waitUntil = Infinity }) => Date.now() > waitUntil + ABANDONED_MS);
    for (const intent of abandoned) await this.fence(name, intent);
    if (abandoned.length > 0) await this.edit(name, settleAll);
    await settleAll(page);
    return page;
  }

  private async settle(name: PageName, page: Page, times: readonly Reservation[]): Promise<void> {
    const ids = [...new Set(times.map(({ id }) => id))];
    const rows = await Promise.all(ids.map((id) => this.vault.store.get(id)));
    for (const [at, id] of ids.entries()) {
      const row = rows[at];
      const entry = row && this.entryIn(row);
      const isHere = entry && daysOf(entry.time).includes(name.day) && pageName(entry, name.day).id === name.id;
      settle(page, id, row?.revision ?? 0, isHere ? entry.time : undefined);
    }
  }

  /** Afterwards the intended write has been made, or never will be. */
  private async fence({ agent }: PageName, { time, base }: Intent): Promise<void> {
    const { store } = this.vault;
    if (base === 0) return void (await store.put(this.rowOf({ id: time.id, agent }, '_fence', {}, time.end, 1)));
    const row = await store.get(time.id);
    if (row?.revision === base) await store.put({ ...row, revision: base + 1 });
  }

  private async read({ id }: PageName): Promise<{ page: Page; revision: number }> {
    const row = await this.vault.store.get(id);
    if (!row) return { page: { held: [], intents: [], released: [] }, revision: 0 };
    return { page: JSON.parse(textOf(row, this.vault.sealer)).data, revision: row.revision };
  }

  private edit<T>(name: PageName, change: (page: Page) => Promise<T>): Promise<T> {
    const attempt = async (): Promise<T> => {
      for (;;) {
        const { page, revision } = await this.read(name);
        const before = JSON.stringify(page);
        const result = await change(page);
        if (JSON.stringify(page) === before) return result;
        if (await this.vault.store.put(this.rowOf(name, '_diary', page, (name.day + 1) * DAY_MS, revision + 1)))
          return result;
      }
    };
    // Where the store fails, those who wait fail with it, and do not each wait for it in turn.
    const turn = (this.turns.get(name.id) ?? Promise.resolve()).then(attempt).finally(() => {
      if (this.turns.get(name.id) === turn) this.turns.delete(name.id);
    });
    this.turns.set(name.id, turn);
    return turn;
  }

  /** It counts as created when its time is over, so that retention leaves it until then. */
  private rowOf(
    { id, agent }: { id: string; agent: string },
    kind: string,
    data: object,
    createdAt: number,
    revision: number,
  ): RecordRow {
    const name = { id, kind, agent, callId: id };
    const sealed = this.vault.sealer.seal(JSON.stringify({ query: {}, data }), {}, placeOf(name));
    return { ...name, ...sealed, status: 'partial', revision, createdAt, updatedAt: Date.now(), dueAt: 0, attempts: 0 };
  }
}
