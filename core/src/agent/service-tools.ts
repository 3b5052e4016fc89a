import { json } from '../base/http/message.ts';
import type { JsonObject } from '../base/input/check.ts';
import { envText } from '../base/input/env.ts';
import { linksFor } from '../call/links.ts';
import { callIdOf, offeredOf } from '../call/start-call.ts';
import { toolEndpoint } from '../call/tool-endpoint.ts';
import type { Visit } from '../call/visit.ts';
import { offerTools } from '../document/swml/offer-tools.ts';
import { signedTools, withUrls } from '../document/template.ts';
import { SCOPE } from '../skill/scope/scope.ts';
import type { Tool } from '../tool/tool.ts';
import type { Identity } from './identity.ts';
import { assembleTools, DEFAULT_TOKEN_SECS, DEFAULT_TOOL_SECS, type ToolParts } from './tool-parts.ts';

/** The tools of a service that is no agent. It keeps no records, and without tools it makes none of their parts. */
export class ServiceTools {
  readonly endpoint = toolEndpoint(
    () => this.parts,
    (visit) => json(offeredOf(this.functionsFor(visit, ''), this.list, visit)),
  );
  private readonly identity: Identity;
  private made: ToolParts | undefined;

  constructor(identity: Identity) {
    this.identity = identity;
  }

  get list(): readonly Tool[] {
    return this.identity.service[SCOPE].resolved().tools.list;
  }

  get parts(): ToolParts {
    this.made ??= assembleTools(this.identity, envText('SWAIGKIT_STATE'), false, {
      ...{ tokenExpirySecs: DEFAULT_TOKEN_SECS, toolTimeoutSecs: DEFAULT_TOOL_SECS },
      ...{ audit: false, rateLimit: undefined, retentionDays: undefined, webhook: undefined },
    });
    return this.made;
  }

  /** Throws for what a plain service cannot do. */
  check(isServerless: boolean): void {
    if (this.list.length === 0) return;
    const { service } = this.identity;
    const guarded = this.list.find(({ rules }) => rules.sensitive || rules.requireVerifiedCaller);
    if (guarded)
      throw new Error(
        `Tool "${guarded.name}" is sensitive or needs a verified caller, and an SWMLService neither audits nor verifies. Define it on an AgentBase.`,
      );
    if ('swaigPreDispatch' in service)
      throw new Error('swaigPreDispatch() would guard no tool. Override onFunctionCall or validateToolToken instead.');
    const { guards } = this.parts;
    if (isServerless) guards.checkServerless(this.list, undefined);
  }

  /** The document with the tools, and their tokens for this call. */
  addTo(document: string, visit: Visit): string {
    return this.list.length === 0 ? document : offerTools(document, this.functionsFor(visit, callIdOf(visit)));
  }

  async stop(): Promise<void> {
    await this.made?.upkeep.stop();
  }

  private functionsFor({ incoming, base, resolved }: Visit, callId: string): JsonObject[] {
    const { address, credentials } = this.identity;
    const signed = signedTools(resolved.tools.list, false);
    const links = linksFor(
      resolved.merged,
      { place: address.placeOf(incoming, base), addKey: address.keyAdder(incoming), callId },
      {
        passes: this.parts.passes,
        userinfo: credentials.userinfo,
        names: signed.names,
        wantsReport: false,
        perCall: false,
      },
    );
    return withUrls(signed, links);
  }
}
