// A call whose tool calls can be repeated, delayed and spread over instances, which the simulator does not do.
import { aiOf, callTool, fetchDocument } from './wire.ts';

/** Each of `targets` is an agent or `{ agent, callId, query }`. They take tool calls in turn. */
export async function caller(...targets) {
  const { callId = 'call-1', query = '' } = targets[0];
  const agents = targets.map((target) => target.agent ?? target);
  const document = await fetchDocument(agents[0], agents[0].route + query, callId);
  let turn = 0;
  const call = {
    document,
    globalData: aiOf(document).global_data ?? {},
    actions: [],
    /** A request as it would be sent now, to deliver any number of times. */
    delivery(name, args = {}) {
      const more = { global_data: call.globalData, caller_id_num: '+15555550100' };
      return async () => {
        const { json } = await callTool(agents[turn++ % agents.length], document, name, args, callId, more);
        call.actions = json.action ?? [];
        for (const action of call.actions) call.globalData = { ...call.globalData, ...action.set_global_data };
        return json.response;
      };
    },
    tool: (name, args) => call.delivery(name, args)(),
    async twice(name, args) {
      const deliver = call.delivery(name, args);
      await deliver();
      return deliver();
    },
  };
  return call;
}
