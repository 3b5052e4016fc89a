import type { Records } from '@swaigkit/core';
import { FunctionResult, type PromptSection, plainText, SkillBase, type ToolContext, z } from '@swaigkit/core';
import { CALL_TTL_SECS, callingNumber, notify, smsText } from '@swaigkit/kit';
import { readConsent } from '@swaigkit/spoken';
import { type Agreement, canonical, hashOf, signStatement, VERSION } from './format.ts';
import { readKey } from './keys.ts';
import { MAX_TERMS, params } from './params.ts';

const READ_TOOL = 'read_agreement';
const CONSENT_TOOL = 'record_consent';

/** What was read out on a call, and to whom. */
interface Reading {
  subject: string;
  readAt: string;
  /** Set once the caller has agreed. */
  reference?: string;
}

type Offer = Pick<Agreement['statement'], 'terms' | 'termsHash' | 'verified'>;

const subjectOf = ({ termsHash, verified }: Offer): string => hashOf('sha256', canonical({ termsHash, verified }));
const alreadyAgreed = (reference: string): string =>
  `The caller's agreement is already recorded, and stands. Its reference is ${reference}.`;

/**
 * Reads terms to a verified caller, and keeps their consent as a signed record.
 *
 * Any word beyond plain agreement has the caller asked again, and after a no the terms must be read again. A `terms`
 * function that gives nothing means that there are none. It is called again at consent and must give the same text, so
 * leave the time of day out of it. One call stores and texts the same terms once. For several agreements, give each a
 * `tool_name`.
 */
export class AgreementSkill extends SkillBase<ReturnType<typeof params>> {
  static override readonly SKILL_NAME = 'agreement';
  static override readonly SKILL_DESCRIPTION = 'Reads terms to a verified caller, and signs and stores their consent';
  static override readonly SUPPORTS_MULTIPLE_INSTANCES = true;

  static override get PARAMS(): ReturnType<typeof params> {
    return params();
  }

  private readonly key = readKey(this.params.private_key, 'private');

  override registerTools(): void {
    const { records } = this.kit;
    this.kit.needSharedState();
    const guards = { sensitive: true, requireVerifiedCaller: true };
    this.defineTool({
      name: READ_TOOL,
      description: `Read the terms of ${this.params.title} to the caller, word for word.`,
      ...guards,
      handler: (_args, _rawData, context) => this.read(context),
    });
    this.defineTool({
      name: CONSENT_TOOL,
      description: `Record whether the caller agrees to ${this.params.title}, once its terms have been read.`,
      parameters: z.object({ answer: z.string().describe("The caller's answer, in their own words") }),
      ...guards,
      handler: ({ answer }, _rawData, context) => this.consent(answer, context, records),
    });
  }

  override getPromptSections(): PromptSection[] {
    const bullets = [
      `Once the caller is verified, use ${this.toolName(READ_TOOL)}. It speaks the terms itself: never reword or change them.`,
      `Ask whether they agree, wait for their answer, and pass their exact words to ${this.toolName(CONSENT_TOOL)}.`,
      'Nothing is agreed until the tool gives a reference.',
    ];
    return [{ title: `Consent to ${this.params.title}`, bullets }];
  }

  private stateKey({ callId }: ToolContext): string {
    return JSON.stringify(['agreement', this.agent.name, this.getInstanceKey(), callId]);
  }

  /** The terms exactly as they are spoken, and whom they are for. */
  private async offer(context: ToolContext): Promise<Offer | undefined> {
    const { terms: source, hash } = this.params;
    const given = typeof source === 'function' ? await source(context) : source;
    if (given === undefined || given === null) return undefined;
    if (typeof given !== 'string' || !given.trim() || given.length > MAX_TERMS)
      throw new TypeError(`"terms" must give text of 1 to ${MAX_TERMS} characters, or nothing where there are none.`);
    if (!context.verified) throw new Error('An agreement needs a verified caller: leave require_verified_caller on.');
    const terms = plainText(given.trim().toWellFormed());
    const { id = null, number = null } = context.verified;
    return { terms, termsHash: hashOf(hash, terms), verified: { id, number } };
  }

  private async read(context: ToolContext): Promise<FunctionResult | string> {
    const offer = await this.offer(context);
    if (!offer) return 'There are no terms for this caller to agree to.';
    const state = this.kit.store(context);
    const last: Partial<Reading> = JSON.parse((await state.get(this.stateKey(context))) ?? '{}');
    const subject = subjectOf(offer);
    if (last.subject === subject && last.reference)
      return new FunctionResult(`The terms are being read out again. ${alreadyAgreed(last.reference)}`).say(
        offer.terms,
      );
    // Past the deadline the reply is dropped, so the caller would not hear the terms.
    context.signal.throwIfAborted();
    const reading: Reading = { subject, readAt: this.kit.now().toISOString() };
    await state.set(this.stateKey(context), JSON.stringify(reading), CALL_TTL_SECS);
    const next = 'The terms are being read to the caller. Do not repeat them. Ask whether they agree, yes or no.';
    return new FunctionResult(next).say(offer.terms);
  }

  private async consent(answer: string, context: ToolContext, records: Records): Promise<FunctionResult | string> {
    const state = this.kit.store(context);
    const key = this.stateKey(context);
    const readFirst = `Nothing was recorded. Use ${this.toolName(READ_TOOL)}, and ask again.`;
    const stored = await state.get(key);
    if (!stored) return `The terms have not been read. ${readFirst}`;
    const reading: Reading = JSON.parse(stored);
    if (reading.reference) return alreadyAgreed(reading.reference);

    const sense = await readConsent(answer, { language: this.params.language });
    if (sense === 'no') {
      await state.swap(key, stored, undefined, CALL_TTL_SECS);
      return 'The caller does not agree, so nothing was recorded. Tell them so, and do not press them.';
    }
    if (sense !== 'yes') return 'That is not a clear yes, so nothing was recorded. Ask whether they agree, yes or no.';
    const offer = await this.offer(context);
    if (!offer || subjectOf(offer) !== reading.subject) return `The terms are not those that were read. ${readFirst}`;

    const { callId, caller = null, query } = context;
    const call = { agent: this.agent.name, callId, caller, query };
    const words = { consent: answer.toWellFormed(), readAt: reading.readAt, agreedAt: this.kit.now().toISOString() };
    const signed = signStatement({ version: VERSION, hash: this.params.hash, ...call, ...offer, ...words }, this.key);
    context.signal.throwIfAborted();
    const { record, completed } = await records.update<Agreement>(
      context,
      { kind: 'agreement', key: `${this.getInstanceKey()} ${reading.subject}` },
      (current) => ({ data: current?.data ?? signed }),
    );
    const { reference } = record.data;
    // The record stands whatever happens here, so the caller must still be told of it.
    await state
      .swap(key, stored, JSON.stringify({ ...reading, reference }), CALL_TTL_SECS)
      .catch((err) => context.log.warn('could not note the agreement in the state store', { err }));
    if (!completed) return alreadyAgreed(reference);
    await notify(context, 'on_agreed', () => this.params.on_agreed?.(record, context));
    return this.receipt(reference, callingNumber(context.verified?.number));
  }

  private receipt(reference: string, toNumber: string | undefined): FunctionResult {
    const recorded = `The agreement is recorded. Its reference is ${reference}.`;
    if (!toNumber) return new FunctionResult(`${recorded} There is no number to text it to, so spell it out.`);
    return new FunctionResult(`${recorded} Tell the caller that it is being texted to them.`).sendSms({
      toNumber,
      fromNumber: this.params.from_number,
      body: smsText(this.params.message.replaceAll('{reference}', reference)),
    });
  }
}
