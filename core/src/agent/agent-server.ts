import type { Incoming, Reply } from '../base/http/message.ts';
import { HttpError, parseJsonBody } from '../base/http/message.ts';
import { below, parseRoute, trimSlash } from '../base/http/paths.ts';
import { urlOf } from '../base/http/place.ts';
import { checkHost, preflight, withPolicyHeaders } from '../base/http/policy.ts';
import { needFunction, needText, refuse } from '../base/input/check.ts';
import { checkOptions } from '../base/input/options.ts';
import { suggest } from '../base/input/suggest.ts';
import type { RunnableOptions, Surroundings } from '../base/surroundings.ts';
import { RUNNABLE_KEYS, surroundingsOf } from '../base/surroundings.ts';
import { probe } from '../call/probes.ts';
import { checkMethod, refusal, unauthorized } from '../call/refusals.ts';
import { automaticUsernames, sipUser, sipUserOf } from '../call/sip.ts';
import { PROBES, parseRoutingPath } from '../call/visit.ts';
import type { Host, Site } from '../hosting/host.ts';
import { StaticFiles, sendFile } from '../hosting/static-files.ts';
import type { RoutingCallback } from '../skill/scope/definition.ts';
import { SCOPE } from '../skill/scope/scope.ts';
import type { AgentBase } from './agent-base.ts';
import { withoutOfficialOptions } from './official/without-effect.ts';
import { hostFor, PARTS, Runnable } from './runnable.ts';
import type { SWMLService } from './swml-service.ts';

/** What `AgentServer` takes. */
export type AgentServerOptions = RunnableOptions;

/** On a server a route is what tells agents apart, so none may answer outside its own. */
const shared = (incoming: Incoming): Incoming => (incoming.dedicated ? { ...incoming, dedicated: false } : incoming);

const siteOfAgent = (agent: SWMLService): Site => agent[PARTS].host.site;

async function staticReply(
  folders: StaticFiles[],
  { policy, log }: Surroundings,
  incoming: Incoming,
): Promise<Reply | undefined> {
  const found = folders.map((folder) => folder.find(incoming)).find(Boolean);
  if (!found) return undefined;
  try {
    checkHost(policy, incoming);
    return withPolicyHeaders(policy, incoming, await sendFile(found, incoming), false);
  } catch (error) {
    return refusal(error, log, incoming);
  }
}

/**
 * Serves several agents on one port, each under its route and with its own credentials.
 *
 * @example
 * await new AgentServer().register(sales, '/sales').register(support, '/support').run();
 */
export class AgentServer extends Runnable {
  /** @internal */
  readonly [PARTS]: {
    readonly around: Surroundings;
    readonly host: Host;
    readonly folders: StaticFiles[];
    /** The routing callbacks that every agent gets, by path. */
    readonly routing: Map<string, RoutingCallback>;
  };
  private readonly agents = new Map<string, SWMLService>();
  /** The longest route first, so that `/sales/eu` is tried before `/sales`. */
  private byLength: SWMLService[] = [];
  private readonly sipUsernames = new Map<string, string>();
  /** Who had each name first. It outlasts `unregister`, or the next agent would inherit another's records. */
  private readonly nameHolders = new Map<string, { agent: WeakRef<SWMLService>; route: string }>();
  private warnedOfCredentials = false;
  private sip: { path: string; autoMap: boolean } | undefined;

  constructor(options: AgentServerOptions = {}) {
    const around = surroundingsOf('server', options);
    super(around);
    checkOptions(withoutOfficialOptions(options, 'AgentServer', this.log), RUNNABLE_KEYS, 'AgentServer', this.log);
    const sites = (): Site[] => this.byLength.map(siteOfAgent);
    const folders: StaticFiles[] = [];
    const site: Site = {
      owns: (incoming) =>
        this.ownPath(incoming) !== undefined ||
        sites().some(({ owns }) => owns(shared(incoming))) ||
        folders.some((folder) => folder.find(incoming)),
      answer: (incoming) => this.answerOrPassOn(incoming),
      failing: async () => [...new Set((await Promise.all(sites().map(({ failing }) => failing()))).flat())],
      work: () => sites().flatMap(({ work }) => work()),
      listening(listening) {
        for (const each of sites()) each.listening(listening);
        return urlOf({ ...listening, path: '' });
      },
      checkServerless() {
        for (const each of sites()) each.checkServerless();
      },
    };
    this[PARTS] = { around, host: hostFor(this, site, around), folders, routing: new Map() };
  }

  /**
   * Serves `agent` under `route`, which becomes the agent's own. By default it is the route that the agent has.
   *
   * Where two agents have one name, the first keeps it and its records. The other is renamed after its route, as in
   * `survey@/exit`, with a warning.
   */
  register(agent: SWMLService, route?: string): this {
    if (!agent?.[PARTS]?.address) refuse("register's first argument", 'an agent or an SWMLService', agent);
    const path = parseRoute(route ?? agent.route, 'route');
    const holder = this.agents.get(path);
    if (holder) throw new Error(`The route "${path}" belongs to "${holder.name}". Give "${agent.name}" another.`);
    if (this.byLength.includes(agent)) throw new Error(`"${agent.name}" is registered at "${agent.route}" already.`);
    if (PROBES.includes(path) || path === this.sip?.path) throw new Error(`The route "${path}" is the server's own.`);
    agent[PARTS].address.route = path;
    this.tellApart(agent);
    this.agents.set(path, agent);
    for (const [at, callback] of this[PARTS].routing) agent.registerRoutingCallback(callback, at);
    this.rearrange();
    for (const listening of this[PARTS].host.listeners) siteOfAgent(agent).listening(listening);
    return this;
  }

  /** Stops serving the agent at `route`, and says whether there was one. Its skills are cleaned up by its own `stop()`. */
  unregister(route: string): boolean {
    const agent = this.getAgent(route);
    if (!agent) return false;
    agent[PARTS].address.sipPeers = undefined;
    this.agents.delete(agent.route);
    for (const [username, target] of this.sipUsernames) if (target === agent.route) this.sipUsernames.delete(username);
    this.rearrange();
    return true;
  }

  getAgent<T extends SWMLService = AgentBase>(route: string): T | undefined {
    return this.agents.get(parseRoute(route, 'route')) as T | undefined;
  }

  /** The agents by route. */
  getAgents(): Map<string, SWMLService> {
    return new Map(this.agents);
  }

  /**
   * Takes SIP calls at `route`, and at that path below each agent, and sends each to the agent with its username.
   * With `autoMap`, an agent also answers to its name and its route.
   */
  setupSipRouting(route = '/sip', autoMap = true): this {
    const path = parseRoute(route, 'The SIP route');
    if (this.agents.has(path)) throw new Error(`The SIP route "${path}" belongs to an agent. Choose another.`);
    this.sip = { path, autoMap };
    this.rearrange();
    return this;
  }

  /** Sends SIP calls for `username` to the agent at `route`. */
  registerSipUsername(username: string, route: string): this {
    this.sipUsernames.set(sipUser(needText(username, 'A SIP username')), parseRoute(route, 'route'));
    return this;
  }

  /** Calls `registerRoutingCallback` on every agent, also on those that are registered later. */
  registerGlobalRoutingCallback(callback: RoutingCallback, path: string): this {
    this[PARTS].routing.set(parseRoutingPath(path), needFunction(callback, 'A routing callback'));
    for (const agent of this.byLength) agent.registerRoutingCallback(callback, path);
    return this;
  }

  /**
   * Serves a folder's files under `route`, with no password. Dotfiles are left out, and a path that an agent answers is
   * the agent's. A folder's path gives its `index.html`, and links that lead out of the folder get 404. Each file is
   * read whole, up to 32 MiB, and range requests get all of it.
   */
  serveStaticFiles(directory: string, route = '/'): this {
    this[PARTS].folders.push(new StaticFiles(directory, route));
    return this;
  }

  override async ready(): Promise<void> {
    if (this.sipUsernames.size > 0 && !this.sip)
      throw new Error('SIP usernames are registered, but not routed. Call setupSipRouting().');
    for (const [username, route] of this.sipUsernames) {
      if (this.agents.has(route)) continue;
      throw new Error(
        `SIP username "${username}" leads to "${route}", where there is no agent. ${suggest(route, this.agents.keys())}`,
      );
    }
    await Promise.all(this.byLength.map((agent) => agent.ready()));
  }

  override async stop(): Promise<void> {
    await super.stop();
    await Promise.all(this.byLength.map((agent) => agent.stop()));
  }

  private async answerOrPassOn(incoming: Incoming): Promise<Reply | undefined> {
    const { around, host, folders } = this[PARTS];
    const path = this.ownPath(incoming);
    if (path !== undefined) {
      const work = PROBES.includes(path) ? probe(this, host.site.failing, path) : this.routeSip(incoming);
      const reply = await work.catch((error) => refusal(error, this.log, incoming));
      return withPolicyHeaders(around.policy, incoming, reply, false);
    }
    const request = shared(incoming);
    const owner = this.byLength.find((candidate) => siteOfAgent(candidate).owns(request));
    if (owner) return owner[PARTS].host.answer(request);
    // Under an agent's route, a path that is not an endpoint may be one that was added to its Hono app.
    const agent = this.byLength.find(({ route }) => below(request.path, trimSlash(route)) !== undefined);
    const reply = await agent?.[PARTS].host.answer(request);
    return reply && reply.status !== 404 ? reply : ((await staticReply(folders, around, incoming)) ?? reply);
  }

  /** The probe or SIP path that a request names, whether or not a proxy has taken its own prefix off. */
  private ownPath(incoming: Incoming): string | undefined {
    const path = trimSlash(incoming.path);
    const candidates = [path, below(path, this.byLength[0]?.[PARTS].address.proxy?.path ?? '')];
    return candidates.find((candidate) => candidate !== undefined && [...PROBES, this.sip?.path].includes(candidate));
  }

  /** Agents of one name would share records, webhooks and state, so the later one gets its route added. */
  private tellApart(agent: SWMLService): void {
    const { name, route } = agent;
    const holder = this.nameHolders.get(name);
    if (!holder || holder.route === route || holder.agent.deref() === agent) {
      this.nameHolders.set(name, { agent: new WeakRef(agent), route });
      return;
    }
    Object.assign(agent, { name: `${name}@${route}` });
    if ('records' in agent)
      this.log.warn(
        `Two agents are called "${name}", so the one at ${route} keeps its records as "${agent.name}". ` +
          'Give each its own name, since this depends on the order in which they are registered.',
      );
  }

  private rearrange(): void {
    this.byLength = [...this.agents.values()].sort((a, b) => b.route.length - a.route.length);
    if (!this.sip) return;
    const peers = { path: this.sip.path, routeFor: (username: string) => this.routeFor(username) };
    for (const agent of this.byLength) agent[PARTS].address.sipPeers = peers;
    if (this.warnedOfCredentials || new Set(this.byLength.map((agent) => agent[PARTS].credentials.header)).size < 2)
      return;
    this.warnedOfCredentials = true;
    this.log.warn(
      'These agents have different credentials, so a SIP call that is redirected to one of them may get 401. ' +
        'Give them all the same, for example through SWML_BASIC_AUTH_PASSWORD.',
    );
  }

  private routeFor(username: string): string | undefined {
    const agents = [...this.agents.values()];
    const owner =
      agents.find((agent) => agent[SCOPE].resolved().merged.sipUsernames.includes(username)) ??
      agents.find((agent) => this.sip?.autoMap && automaticUsernames(agent[PARTS].address).includes(username));
    return this.sipUsernames.get(username) ?? owner?.route;
  }

  /** Any agent's credentials will do here, since the agent at the other end checks its own. */
  private async routeSip(incoming: Incoming): Promise<Reply> {
    const { around } = this[PARTS];
    const { policy } = around;
    checkHost(policy, incoming);
    if (incoming.method === 'OPTIONS') return preflight();
    const verdicts = await Promise.all(this.byLength.map((agent) => agent[PARTS].router.isAuthenticated(incoming)));
    if (!verdicts.some(Boolean)) throw unauthorized(around, incoming);
    checkMethod(incoming, ['POST']);
    const username = sipUserOf(parseJsonBody(await incoming.readBody(policy.maxRequestSize)));
    const agent = this.agents.get((username && this.routeFor(username)) ?? '');
    if (!agent) throw new HttpError(404, 'No agent has the SIP username in call.to.');
    const { address } = agent[PARTS];
    return address.redirectToPath(incoming, address.placeOf(incoming, trimSlash(agent.route)).path);
  }
}
