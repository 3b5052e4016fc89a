/**
 * A source of vectors, such as a hosted embedding service. It is called on the thread that passed it in.
 *
 * @example
 * const embedder: Embedder = { model: 'acme-embed-2', embed: (texts) => acme.embed(texts) };
 */
export interface Embedder {
  /** Recorded in the index, so that it is never searched with another model's vectors. */
  readonly model: string;
  /** No text longer than this is passed to `embed`. Default 1,000. */
  readonly maxCharacters?: number | undefined;
  /** One vector per text, in order, all of one length. They need not be normalised. */
  embed(texts: string[]): Promise<readonly (Float32Array | readonly number[])[]>;
}
