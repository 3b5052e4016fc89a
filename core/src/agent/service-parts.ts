import type { BasicAuthOptions } from '../base/http/basic-auth.ts';
import { resolveCredentials } from '../base/http/basic-auth.ts';
import { trimSlash } from '../base/http/paths.ts';
import { urlOf, within } from '../base/http/place.ts';
import { needText, optional } from '../base/input/check.ts';
import { andThen } from '../base/input/deadline.ts';
import { envFlag, envText } from '../base/input/env.ts';
import { createLogger } from '../base/log/logger.ts';
import { signatureHeaders } from '../base/security/signature.ts';
import type { RunnableOptions, Surroundings } from '../base/surroundings.ts';
import { RUNNABLE_KEYS } from '../base/surroundings.ts';
import { Address } from '../call/address.ts';
import { DocumentEndpoints } from '../call/document-endpoints.ts';
import type { Passes } from '../call/passes.ts';
import { hasRequestHooks, withRequestHooks } from '../call/request-hooks.ts';
import { Router } from '../call/router.ts';
import type { Endpoint, Overrides, Visit } from '../call/visit.ts';
import { schemaCheck } from '../document/swml/schema-check.ts';
import type { Host, Site } from '../hosting/host.ts';
import { mergedOf, SCOPE, viewOf } from '../skill/scope/scope.ts';
import type { Identity } from './identity.ts';
import { hostFor } from './runnable.ts';
import { ServiceTools } from './service-tools.ts';

/** What `SWMLService` takes, and every agent too. */
export interface ServiceOptions extends RunnableOptions, BasicAuthOptions {
  /** Names it in logs and tokens. Records, state and switches are kept under it. */
  name: string;
  /** The path that the service is served under. Default `/`. */
  route?: string;
  /**
   * A JSON Schema file that every document must pass. `SWML_SKIP_SCHEMA_VALIDATION` turns the check off. `pay` may have
   * strings for its numbers and booleans. A schema that is older than semantic gates may refuse them.
   */
  schemaPath?: string;
  /** False turns `schemaPath` off. */
  schemaValidation?: boolean;
  /**
   * The project's signing key. With it, a fetch that the platform did not sign is refused. Default `SIGNALWIRE_SIGNING_KEY`.
   *
   * Tool calls, reports and debug events are checked only when they carry a signature, since the platform does not sign
   * them. The SHA-256 header counts where it is present, and otherwise the SHA-1 one.
   */
  signingKey?: string;
}

export const SERVICE_KEYS = [
  ...RUNNABLE_KEYS,
  ...['name', 'route', 'schemaPath', 'signingKey'],
  ...['basicAuth', 'basicAuthUser', 'basicAuthPassword', 'basicAuthOldPassword'],
];

export interface ServiceParts extends Identity {
  readonly router: Router;
  readonly host: Host;
  readonly passes: Passes;
  /** An agent has none: its own parts run its tools. */
  readonly plainTools?: ServiceTools;
}

export function identityOf(
  service: Identity['service'],
  options: ServiceOptions,
  around: Surroundings,
  overrides: Overrides,
): Identity {
  const credentials = resolveCredentials(options);
  const signingKey = optional(options.signingKey, needText, 'signingKey') ?? envText('SIGNALWIRE_SIGNING_KEY');
  const { password, oldPassword, header } = credentials;
  for (const secret of [password, oldPassword, header.slice(6), signingKey]) around.secrets.hold(secret ?? '');
  const address = new Address(options.name, options.route ?? '/', service[SCOPE], around);
  const schemaPath = options.schemaValidation === false ? undefined : options.schemaPath;
  const checkSchema = schemaPath && !envFlag('SWML_SKIP_SCHEMA_VALIDATION') ? schemaCheck(schemaPath) : undefined;
  return { service, overrides, around, address, credentials, signingKey, checkSchema };
}

/** The site of one service. An agent adds its stores to it. */
export function siteOf({ service, around, address, credentials }: Identity, router: Router): Site {
  const { user, password, source } = credentials;
  let passwordShown = false;
  return {
    owns: (incoming) => router.locate(incoming) !== undefined,
    answer: (incoming) => router.answer(incoming),
    failing: async () => [],
    work: () => [router.work],
    listening(listening) {
      address.listening = listening;
      const url = urlOf({ ...listening, path: trimSlash(address.route) });
      service.log.info('listening', { url, public_url: urlOf(address.standingPlace(mergedOf(service).proxy)), user });
      // Not the service's log, which would blank the password out.
      if (source === 'generated' && !passwordShown)
        createLogger(service.name, { silent: around.silent, verbatim: true }).warn(
          `No password is set, so one was made for this run: ${user}:${password} (set SWML_BASIC_AUTH_PASSWORD to keep one).`,
        );
      passwordShown = true;
      return url;
    },
    checkServerless() {
      if (source !== 'generated') return;
      throw new Error(
        `"${service.name}" cannot run serverless without a password, because each process would make its own. ` +
          'Set SWML_BASIC_AUTH_PASSWORD or pass basicAuth.',
      );
    },
  };
}

export function assembleService(identity: Identity): ServiceParts {
  const { service, overrides, address, checkSchema, around } = identity;
  const plainTools = new ServiceTools(identity);
  const render = (visit: Visit): string | Promise<string> => {
    if (!hasRequestHooks(visit.resolved.merged, overrides)) return service.renderSwml();
    const view = viewOf(service, 'request');
    return withRequestHooks(service, view, visit, () => view.renderSwml());
  };
  const documents = new DocumentEndpoints(address, checkSchema, (visit) =>
    andThen(render(visit), (document) => plainTools.addTo(document, visit)),
  );
  const endpointAt = (path: string): Endpoint | undefined =>
    path === '/swaig' && plainTools.list.length > 0
      ? plainTools.endpoint
      : documents.at(path, service[SCOPE].definition);
  const router = new Router({ ...identity, endpointAt, failing: async () => [] });
  const site = siteOf(identity, router);
  const checkServerless = (): void => {
    site.checkServerless();
    plainTools.check(true);
  };
  return {
    ...identity,
    router,
    plainTools,
    host: hostFor(service, { ...site, checkServerless }, around),
    get passes() {
      return plainTools.parts.passes;
    },
  };
}

/** Signs a request that a local tool hands straight to the service, as if it had come through the service's proxy. */
export function ownSignature(
  { address: { proxy }, signingKey }: Identity,
  url: URL,
  body: string,
): Record<string, string> {
  const signed = proxy ? urlOf(within(proxy, trimSlash(url.pathname))) + url.search : url.href;
  return signatureHeaders(signingKey, signed, body);
}
