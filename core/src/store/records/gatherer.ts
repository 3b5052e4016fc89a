interface Waiting<Item, Result> {
  item: Item;
  resolve(result: Result): void;
  reject(error: unknown): void;
}

/** Gathers what is asked for at about the same moment, so that a store does it in one go. A batch fails as a whole. */
export class Gatherer<Item, Result> {
  private readonly later: (flush: () => void) => unknown;
  private readonly most: number;
  private readonly run: (items: Item[]) => Promise<Result[]>;
  private open: Waiting<Item, Result>[] | undefined;

  /** `later` says when a batch closes. `run` gives a result for each item, in their order. */
  constructor(later: (flush: () => void) => unknown, most: number, run: (items: Item[]) => Promise<Result[]>) {
    this.later = later;
    this.most = most;
    this.run = run;
  }

  add(item: Item): Promise<Result> {
    const batch = this.open && this.open.length < this.most ? this.open : this.begin();
    return new Promise((resolve, reject) => batch.push({ item, resolve, reject }));
  }

  private begin(): Waiting<Item, Result>[] {
    const batch: Waiting<Item, Result>[] = [];
    this.open = batch;
    this.later(async () => {
      if (this.open === batch) this.open = undefined;
      try {
        const results = await this.run(batch.map(({ item }) => item));
        for (const [at, { resolve }] of batch.entries()) resolve(results[at] as Result);
      } catch (error) {
        for (const { reject } of batch) reject(error);
      }
    });
    return batch;
  }
}
