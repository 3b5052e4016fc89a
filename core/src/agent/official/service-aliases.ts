import { isRecord, needKeys, needNumber } from '../../base/input/check.ts';
import { sipName } from '../../call/sip.ts';
import { type Draft, SwmlBuilder } from '../../document/swml/builder.ts';
import type { SwmlRequest } from '../../document/swml/document.ts';
import { chooseShutdownTimeout, shutdownTimeoutSecs } from '../../hosting/shutdown.ts';
import { PARTS, Runnable } from '../runnable.ts';

const OFFICIAL_TIMEOUT_SECS = 5;

/** The names that SignalWire's SDKs have for what `SWMLService` does under others. Core calls only the two hooks. */
export abstract class ServiceAliases extends Runnable {
  /** The user part of the address in `call.to`, without its parameters. It also reads `"Name" <sip:…>`. */
  static extractSipUsername(body: SwmlRequest): string | null {
    const to = isRecord(body?.call) ? body.call.to : undefined;
    return (typeof to === 'string' && sipName(to)) || null;
  }

  /**
   * Sets how many milliseconds a stop waits for the work in hand, for the whole process. Default:
   * `SWAIGKIT_SHUTDOWN_TIMEOUT`, or 5000. `serve()` stops on SIGTERM and SIGINT without it.
   */
  static setupGracefulShutdown(options: { timeout?: number } = {}): void {
    const { timeout } = needKeys(options, ['timeout'], 'setupGracefulShutdown');
    const milliseconds = timeout ?? shutdownTimeoutSecs(OFFICIAL_TIMEOUT_SECS) * 1000;
    chooseShutdownTimeout(needNumber(milliseconds, 'setupGracefulShutdown: timeout', 0) / 1000);
  }

  /** Runs `stop()` on SIGTERM and SIGINT, also where the service is mounted in another server. */
  setupGracefulShutdown(options?: { timeout?: number }): void {
    if (options) ServiceAliases.setupGracefulShutdown(options);
    this[PARTS].host.stopOnSignal();
  }

  /** A builder that writes to this service's document. */
  getBuilder(this: Draft): SwmlBuilder {
    return new SwmlBuilder(this);
  }

  /** Override it as you would `onSwmlRequest`. It always runs, after that one, so do not call either from the other. */
  onRequest(_requestData?: SwmlRequest, _callbackPath?: string): unknown {
    return undefined;
  }

  /** Override it to return a builder, whose document is served in place of any other, or null. It runs last. */
  protected buildSwmlForRequest(
    _query: Record<string, string>,
    _body: SwmlRequest,
    _headers: Record<string, string>,
    _callbackPath?: string,
  ): unknown {
    return null;
  }
}
