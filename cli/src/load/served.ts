import type { JsonObject, SwaigFunction, SwmlDocument } from '@swaigkit/core';

export interface StepJson extends JsonObject {
  name: string;
  functions?: string[];
  valid_steps?: string[];
  valid_contexts?: string[];
  gather_info?: { completion_action?: string; output_key?: string; questions: { key: string }[] };
}

export interface ContextJson extends JsonObject {
  steps: StepJson[];
  initial_step?: string;
  valid_steps?: string[];
  valid_contexts?: string[];
}

/** The parts of a served `ai` verb that the commands read. */
export interface AiVerb extends JsonObject {
  prompt?: { contexts?: Record<string, ContextJson> } & JsonObject;
  params?: JsonObject;
  global_data?: JsonObject;
  SWAIG?: {
    defaults?: { web_hook_url?: string };
    functions?: SwaigFunction[];
    native_functions?: string[];
    includes?: { url: string; functions: string[] }[];
    mcp_servers?: { url: string }[];
  };
}

export function aiOf(document: SwmlDocument): AiVerb {
  return (document.sections?.main?.find((verb) => verb?.ai)?.ai as AiVerb | undefined) ?? {};
}

export function toolsOf(document: SwmlDocument): SwaigFunction[] {
  return aiOf(document).SWAIG?.functions ?? [];
}
