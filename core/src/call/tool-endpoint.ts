import { isCallback } from './callbacks.ts';
import { runTool, type ToolNeeds } from './run-tool.ts';
import type { Endpoint } from './visit.ts';

/** `/swaig` takes tool calls, their scripts' callbacks, and another agent's request for the tools' `signatures`. */
export function toolEndpoint(needs: () => ToolNeeds, signatures: Endpoint['handle']): Endpoint {
  return {
    methods: ['POST'],
    mayBeUnsigned: ({ action }) => action !== 'get_signature',
    handle(visit) {
      if (isCallback(visit)) return needs().callbacks.answer(visit);
      const wantsSignatures = visit.body.action === 'get_signature' && visit.body.function === undefined;
      return wantsSignatures ? signatures(visit) : runTool(needs(), visit);
    },
  };
}
