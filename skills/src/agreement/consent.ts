import type { KeyObject } from 'node:crypto';
import { FunctionResult, plainText, type ToolContext } from '@swaigkit/core';
import { CALL_TTL_SECS, callingNumber, notify, smsText } from '@swaigkit/kit';
import { readConsent } from '@swaigkit/spoken';
import { type Agreement, canonical, hashOf, signStatement, VERSION } from './format.ts';
import { type Host, MAX_TERMS, READ_TOOL } from './params.ts';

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

function stateKey(skill: Host, { callId }: ToolContext): string {
  return JSON.stringify(['agreement', skill.agent.name, skill.getInstanceKey(), callId]);
}

/** The terms exactly as they are spoken, and whom they are for. */
async function offerFor(skill: Host, context: ToolContext): Promise<Offer | undefined> {
  const { terms: source, hash } = skill.params;
  const given = typeof source === 'function' ? await source(context) : source;
  if (given === undefined || given === null) return undefined;
  if (typeof given !== 'string' || !given.trim() || given.length > MAX_TERMS)
    throw new TypeError(`"terms" must give text of 1 to ${MAX_TERMS} characters, or nothing where there are none.`);
  if (!context.verified) throw new Error('An agreement needs a verified caller: leave require_verified_caller on.');
  const terms = plainText(given.trim().toWellFormed());
  const { id = null, number = null } = context.verified;
  return { terms, termsHash: hashOf(hash, terms), verified: { id, number } };
}

export async function readTerms(skill: Host, context: ToolContext): Promise<FunctionResult | string> {
  const offer = await offerFor(skill, context);
  if (!offer) return 'There are no terms for this caller to agree to.';
  const state = skill.kit.store(context);
  const last: Partial<Reading> = JSON.parse((await state.get(stateKey(skill, context))) ?? '{}');
  const subject = subjectOf(offer);
  if (last.subject === subject && last.reference)
    return new FunctionResult(`The terms are being read out again. ${alreadyAgreed(last.reference)}`).say(offer.terms);
  // Past the deadline the reply is dropped, so the caller would not hear the terms.
  context.signal.throwIfAborted();
  const reading: Reading = { subject, readAt: skill.kit.now().toISOString() };
  await state.set(stateKey(skill, context), JSON.stringify(reading), CALL_TTL_SECS);
  const next = 'The terms are being read to the caller. Do not repeat them. Ask whether they agree, yes or no.';
  return new FunctionResult(next).say(offer.terms);
}

export async function recordConsent(
  skill: Host,
  signingKey: KeyObject,
  answer: string,
  context: ToolContext,
): Promise<FunctionResult | string> {
  const state = skill.kit.store(context);
  const key = stateKey(skill, context);
  const readFirst = `Nothing was recorded. Use ${skill.toolName(READ_TOOL)}, and ask again.`;
  const stored = await state.get(key);
  if (!stored) return `The terms have not been read. ${readFirst}`;
  const reading: Reading = JSON.parse(stored);
  if (reading.reference) return alreadyAgreed(reading.reference);

  const sense = await readConsent(answer, { language: skill.params.language });
  if (sense === 'no') {
    await state.swap(key, stored, undefined, CALL_TTL_SECS);
    return 'The caller does not agree, so nothing was recorded. Tell them so, and do not press them.';
  }
  if (sense !== 'yes') return 'That is not a clear yes, so nothing was recorded. Ask whether they agree, yes or no.';
  const offer = await offerFor(skill, context);
  if (!offer || subjectOf(offer) !== reading.subject) return `The terms are not those that were read. ${readFirst}`;

  const { callId, caller = null, query } = context;
  const call = { agent: skill.agent.name, callId, caller, query };
  const words = { consent: answer.toWellFormed(), readAt: reading.readAt, agreedAt: skill.kit.now().toISOString() };
  const signed = signStatement({ version: VERSION, hash: skill.params.hash, ...call, ...offer, ...words }, signingKey);
  context.signal.throwIfAborted();
  const { record, completed } = await skill.kit.records.update<Agreement>(
    context,
    { kind: 'agreement', key: `${skill.getInstanceKey()} ${reading.subject}` },
    (current) => ({ data: current?.data ?? signed }),
  );
  const { reference } = record.data;
  // The record stands whatever happens here, so the caller must still be told of it.
  await state
    .swap(key, stored, JSON.stringify({ ...reading, reference }), CALL_TTL_SECS)
    .catch((err) => context.log.warn('could not note the agreement in the state store', { err }));
  if (!completed) return alreadyAgreed(reference);
  await notify(context, 'on_agreed', () => skill.params.on_agreed?.(record, context));
  return receipt(skill, reference, callingNumber(context.verified?.number));
}

function receipt(skill: Host, reference: string, toNumber: string | undefined): FunctionResult {
  const recorded = `The agreement is recorded. Its reference is ${reference}.`;
  if (!toNumber) return new FunctionResult(`${recorded} There is no number to text it to, so spell it out.`);
  return new FunctionResult(`${recorded} Tell the caller that it is being texted to them.`).sendSms({
    toNumber,
    fromNumber: skill.params.from_number,
    body: smsText(skill.params.message.replaceAll('{reference}', reference)),
  });
}
