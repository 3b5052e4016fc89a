/** A file's text. Readers of formats that have headings give them as Markdown. */
export interface Document {
  text: string;
  format: 'markdown' | 'text';
  /** Something that the user should check, such as a guessed encoding. */
  caveat?: string | undefined;
}

export interface Reader {
  /** Lower case, without the dot. */
  extensions: readonly string[];
  /** Throws the reason why the file cannot be read, with the remedy. The caller adds the file's name. */
  read(bytes: Buffer): Promise<Document>;
}
