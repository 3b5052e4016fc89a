/** Stands for an opening brace while a text is expanded. Unicode keeps it from ever being a character. */
const BRACE = '\uFDD0';

/** Remembers the templates in what a caller has said, so that they stay text wherever an agent repeats them. */
export class CallerWords {
  private readonly templates = new Set<string>();
  private readonly warn: (message: string) => void;

  constructor(warn: (message: string) => void) {
    this.warn = warn;
  }

  hear(value: unknown): void {
    if (typeof value === 'string') {
      for (const [template] of value.matchAll(/[$%@]\{[^{}]*\}|[$%@]\{[^}]+\}?/g)) this.templates.add(template);
    } else if (typeof value === 'object' && value !== null) {
      for (const item of Object.values(value)) this.hear(item);
    }
  }

  /** Hides the caller's templates from an expansion, whose result then goes through `reveal`. */
  hide(text: string): string {
    let hidden = text;
    for (const template of this.templates) {
      if (!hidden.includes(template)) continue;
      hidden = hidden.split(template).join(template.replaceAll('{', BRACE));
      this.warn(`The platform may expand the caller's words "${template.slice(0, 80)}". Put them through plainText().`);
    }
    return hidden;
  }

  reveal(text: string): string {
    return text.replaceAll(BRACE, '{');
  }
}
