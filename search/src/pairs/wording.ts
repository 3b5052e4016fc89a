// What the words of a line say of its part in a list of questions, in English, Spanish, French and German.

const QUESTION_MARK = /[?？؟](?:[\s!?"”'’»)*:\p{Extended_Pictographic}]|\ufe0f)*(\([^()]{1,60}\))?$/u;
const OPENS_A_QUESTION =
  /^(¿|(how|what|when|where|which|who|why)('s|’s)? (?!(it works|we|they|callers|our|to expect|you|people|customers)\b)|(can|could|do|does|did|is|are|will|would|should|may|am) (i|we|you|my|your|it|there|the|an?) |(cómo|qué|cuándo|dónde|cuál|cuáles|cuánto|puedo|comment|quel(le)?s?|quand|où|combien|pourquoi|puis-je|est-ce|wie|wann|wo|welche[rs]?|warum|kann ich|gibt es) )/i;
const RHETORICAL =
  /^[¿\s]*(why( not| is that| so \p{L}+| do we .{1,25})?|how( come| so)?|the( \p{L}+){1,2}|(and|but|so|or|pero|y|mais|et|aber|und) .*|sounds? \p{L}+|right|really|guess what|did you know|por qué|pourquoi|warum)\s?\?$/iu;
const CLOSING =
  /^[¿\s]*(still (have|got|need|not|stuck|unsure|can|looking|wondering)|((do you )?(still )?(have|got)( any)? |any )?((more|other|further|additional|another) |an? )?questions?( or \p{L}+)?\s?\?|if you (still )?have any (more|other|further) questions|(did ?n.?t|did not|can.?t|cannot|could ?n.?t|have ?n.?t) (find|found|see) ((an |the |your |what )(answer|question|you)|it (here|below|above))|need (more|further) (help|information)|(is )?your question (is )?n.?t|ready to |(aún|todavía) tienes? |tienes? (más|otras?) (preguntas?|dudas?)|no encuentras? |(vous avez |avez-vous )?(encore des|d.autres) questions|(haben sie |sie haben )?(noch|weitere)( weitere)? fragen)/iu;
const TITLE =
  /\bfaqs?\b|\bq ?& ?a\b|(asked|common) questions|questions (and|&) answers|preguntas frecuentes|questions fréquentes|foire aux questions|häufige?( gestellte)? fragen/i;
const CONTENTS =
  /^((table of )?contents|on this page|index|índice|sommaire|table des matières|inhalt(sverzeichnis)?):?$/i;
const IMPRINT = /^(©|\(c\) \d{4}|copyright\b|(last )?(updated|revised|reviewed)\b.{0,12}\d)|all rights reserved/i;
const CONTROL =
  /^(\W*|\W*(back )?to (the )?top\W*|was this (\w+ )?helpful\?( yes\W*no)?|expand( all)?|collapse( all)?)$/i;

/** `Q:`, `Question 3.`, `Pregunta:`, `Frage:` and their short forms. */
export const QUESTION_LABEL =
  /^(?:(?:question|pregunta|frage|q)\s?#?\d{0,3}\s?(?:[:：.)]|[-–—]\s)|[pf]\s?\d{0,3}\s?:|q\d{1,3}\s)\s*/i;
export const ANSWER_LABEL =
  /^(?:answer|ans|respuesta|réponse|reponse|antwort|[ar])\s?#?\d{0,3}\s?(?:[:：.)]|[-–—]\s)\s*/i;
/** An answer's label in the midst of a line. */
export const INNER_ANSWER_LABEL = /\s(?=(?:Answer|ANSWER|Respuesta|Réponse|Antwort|A|R)\d{0,3}\s?:\s)/;

export const hasQuestionMark = (text: string): boolean => QUESTION_MARK.test(text.slice(-100));
export const looksAsked = (text: string): boolean => hasQuestionMark(text) || OPENS_A_QUESTION.test(text);
export const isRhetorical = (text: string): boolean => RHETORICAL.test(text);
export const isClosing = (text: string): boolean => CLOSING.test(text);
export const isTitle = (text: string): boolean => (TITLE.test(text) && !hasQuestionMark(text)) || CONTENTS.test(text);
export const isImprint = (text: string): boolean => text.length < 150 && IMPRINT.test(text);
/** A link or button that means nothing on the phone, or a rule. */
export const isControl = (text: string): boolean => !/[^\p{ASCII}\p{P}\p{S}]/u.test(text) && CONTROL.test(text);
