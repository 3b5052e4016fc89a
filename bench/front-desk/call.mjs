// One whole call, as the platform and its model would play it. Any reply that is not the expected one throws.
import { setTimeout as sleep } from 'node:timers/promises';
import { connection } from '../http/client.mjs';
import { callerOf } from './history.mjs';
import { FAQS } from './line.mjs';

const FIRST_NAMES = ['Ann', 'Ben', 'Carla', 'Dev', 'Elena', 'Femi', 'Grace', 'Hugo', 'Ines', 'Jon', 'Kim'];
const LAST_NAMES = ['Lee', 'Okafor', 'Smith', 'Garcia', 'Novak', 'Patel', 'Brown', 'Chen', 'Meyer'];
const OPENINGS = ['', 'Hi, ', 'Um, ', 'Hello there, ', 'Quick question: ', 'I was wondering, ', 'Sorry, ', 'So, '];
const CLOSINGS = ['', ' please', ' thanks', ' if you know', ' by the way', ' just checking', ' at all'];
const SOON = ['as soon as possible', 'tomorrow morning', 'next week', 'after 3 on Friday'];
const PARTS_OF_DAY = ['', ' in the morning', ' in the afternoon', ' after 10'];
const DAYS_AHEAD = 90;
const MOST_TRIES = 20;
const DAY = 86_400_000;
const monthAndDay = new Intl.DateTimeFormat('en-US', { month: 'long', day: 'numeric', timeZone: 'UTC' });

/** How many requests a call makes where nothing is repeated. */
export const STEPS = 9;

const any = (list) => list[Math.floor(Math.random() * list.length)];
const startsIn = (reply) => reply.match(/\d{4}-\d\d-\d\dT\d\d:\d\d/g) ?? [];

function expect(reply, pattern) {
  if (!pattern.test(reply)) throw new Error(`Expected ${pattern}, and got: ${reply}`);
  return reply;
}

/** `watch` has `before()`, which is the caller's pause, `timed(step, ms)` and `count(what)`. */
class Call {
  callId = crypto.randomUUID();
  log = [];

  constructor(port, caller, watch) {
    Object.assign(this, { caller, watch, socket: connection(port) });
  }

  /** A refusal is counted and the request is sent again, with the whole wait in its time. */
  async post(step, url, body) {
    await this.watch.before();
    const { pathname, search } = new URL(url);
    const started = performance.now();
    for (let tries = 1; ; tries++) {
      const { status, text } = await this.socket.post(pathname + search, JSON.stringify(body));
      if (status === 200) {
        this.watch.timed(step, performance.now() - started);
        return JSON.parse(text);
      }
      if (status !== 503 || tries === MOST_TRIES) throw new Error(`${step} answered ${status}: ${text}`);
      this.watch.count('refused (503)');
      await sleep(250);
    }
  }

  async start() {
    const call = { call_id: this.callId, direction: 'inbound', type: 'phone', from: this.caller, to: '+15555550199' };
    const { sections } = await this.post('document', 'http://bench.example/', { call, vars: {} });
    this.ai = sections.main.find(({ ai }) => ai).ai;
    this.globalData = { ...this.ai.global_data };
  }

  async tool(name, args) {
    const tool = this.ai.SWAIG.functions.find((one) => one.function === name);
    const { response, action = [] } = await this.post(name, tool.web_hook_url, {
      function: name,
      description: tool.description,
      argument_desc: tool.parameters,
      argument: { parsed: [args], raw: JSON.stringify(args) },
      call_id: this.callId,
      caller_id_num: this.caller,
      global_data: this.globalData,
      meta_data: {},
      content_type: 'text/swaig',
      version: '2.0',
    });
    for (const { set_global_data } of action) Object.assign(this.globalData, set_global_data);
    this.log.push({ role: 'user', content: Object.values(args).join(' ') }, { role: 'assistant', content: response });
    return response;
  }

  async end() {
    const reply = await this.post('report', this.ai.post_prompt_url, {
      action: 'post_conversation',
      call_id: this.callId,
      caller_id_number: this.caller,
      global_data: this.globalData,
      call_log: this.log,
      post_prompt_data: { raw: 'The caller asked a question, gave their details and booked a check-up.' },
    });
    expect(JSON.stringify(reply), /"success":true/);
  }
}

/** Half ask in the list's own words, and must get that answer. The others ask obliquely, and may get none. */
async function ask(call) {
  const { question, answer, oblique = [] } = any(FAQS);
  const words = (Math.random() < 0.5 && any(oblique)) || question;
  const reply = await call.tool('search_faqs', { query: any(OPENINGS) + words.replace(/\?$/, '') + any(CLOSINGS) });
  expect(reply, /^(Answer: |No answer)/);
  if (words === question && !reply.includes(answer)) throw new Error(`"${question}" was answered with: ${reply}`);
}

async function fillForm(call, name) {
  const born = new Date(Date.UTC(1940, 0, 1 + Math.floor(Math.random() * 25_000)));
  expect(await call.tool('start_questions', {}), /^Ask \(name\)/);
  expect(await call.tool('submit_answer', { field: 'name', answer: name }), /Read this back/);
  expect(
    await call.tool('submit_answer', { field: 'name', answer: name, confirmed_by_user: true }),
    /^Saved.*\(born\)/,
  );
  const answer = `${monthAndDay.format(born)}, ${born.getUTCFullYear()}`;
  expect(await call.tool('submit_answer', { field: 'born', answer }), /^Saved.*are complete/);
  return { name, born: born.toISOString().slice(0, 10) };
}

/** A fifth want one of the next days, and so compete for the same times. Whoever loses takes another that is offered. */
async function book(call, name) {
  const day = monthAndDay.format(Date.now() + (2 + Math.random() * DAYS_AHEAD) * DAY);
  const when = Math.random() < 0.2 ? any(SOON) : day + any(PARTS_OF_DAY);
  let reply = expect(await call.tool('find_slots', { service: 'check-up', when }), /(Free for|nearest times).*:\n- /);
  for (let tries = 0; tries < MOST_TRIES; tries++) {
    const start = any(startsIn(reply));
    reply = await call.tool('book_appointment', { service: 'check-up', start, name });
    if (reply.startsWith('Booked') && startsIn(reply)[0] === start) return { start, room: /Room \d+/.exec(reply)[0] };
    expect(reply, /^That time is (already taken|in the past).*Offer other times/);
    call.watch.count('lost races');
  }
  throw new Error(`No time could be booked in ${MOST_TRIES} tries.`);
}

/** Plays the call of the nth caller, and notes in `confirmed`, by call, what the caller was told is stored. */
export async function playCall(port, n, watch, confirmed) {
  const call = new Call(port, callerOf(n), watch);
  const name = `${any(FIRST_NAMES)} ${any(LAST_NAMES)}`;
  try {
    await call.start();
    await ask(call);
    confirmed.form.set(call.callId, await fillForm(call, name));
    confirmed.booking.set(call.callId, await book(call, name));
    await call.end();
    confirmed.transcript.set(call.callId, call.log.filter(({ content }) => content).length);
  } finally {
    call.socket.close();
  }
}
