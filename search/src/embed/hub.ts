import { randomUUID } from 'node:crypto';
import { createWriteStream, existsSync } from 'node:fs';
import { mkdir, rename, rm } from 'node:fs/promises';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { ModelUnavailable } from './model.ts';

export const QUANTISED_WEIGHTS = 'onnx/model_quantized.onnx';
const FILES = ['config.json', 'tokenizer_config.json', 'tokenizer.json', QUANTISED_WEIGHTS];
const STALL_MS = 30_000;

export class NotOnHub extends ModelUnavailable {}

function cacheFolder(repository: string): string {
  const { HF_HOME, XDG_CACHE_HOME } = process.env;
  const home = HF_HOME?.replace(/^~(?=$|\/)/, homedir());
  return join(home || join(XDG_CACHE_HOME || join(homedir(), '.cache'), 'huggingface'), 'swaigkit', repository);
}

async function download(base: string, files: string[], folder: string): Promise<void> {
  const { EnvHttpProxyAgent, fetch } = await import('undici');
  const dispatcher = new EnvHttpProxyAgent({ headersTimeout: STALL_MS, bodyTimeout: STALL_MS });
  // Another process may be filling the same cache, so a file gets its name only once it is whole.
  const partial = join(folder, `${randomUUID()}.partial`);
  try {
    for (const file of files) {
      const { status, body, headers } = await fetch(`${base}/${file}`, { dispatcher });
      // The hub answers 401 for a repository that does not exist.
      if (status === 401 || status === 404) throw new NotOnHub(`HTTP ${status} for ${file}`);
      if (status !== 200 || !body) throw new Error(`HTTP ${status} for ${file}`);
      if (headers.get('content-type')?.startsWith('text/html')) throw new Error(`got a web page for ${file}`);
      await mkdir(dirname(join(folder, file)), { recursive: true });
      await pipeline(body, createWriteStream(partial));
      await rename(partial, join(folder, file));
    }
  } finally {
    await dispatcher.destroy();
    await rm(partial, { force: true });
  }
}

/** The cache folder that holds a model, downloaded if need be. */
export async function fetchModel(repository: string): Promise<string> {
  const folder = cacheFolder(repository);
  const missing = FILES.filter((file) => !existsSync(join(folder, file)));
  if (missing.length === 0) return folder;
  if (/^(1|true|yes|on)$/i.test(process.env.HF_HUB_OFFLINE ?? '')) {
    throw new ModelUnavailable(
      `HF_HUB_OFFLINE is set and ${repository} is not in "${folder}". Unset it for one run, or pass a model folder.`,
    );
  }
  const endpoint = (process.env.HF_ENDPOINT || 'https://huggingface.co').replace(/\/+$/, '');
  try {
    await download(`${endpoint}/${repository}/resolve/main`, missing, folder);
    return folder;
  } catch (error) {
    const { message, cause } = error as Error & { cause?: NodeJS.ErrnoException };
    const problem = `${repository} could not be downloaded from ${endpoint} (${cause?.code ?? message}).`;
    const shown = problem.replace(/\/\/[^/\s]*@/g, '//');
    throw error instanceof NotOnHub
      ? new NotOnHub(`${shown} Check the name and HF_ENDPOINT: the model must be public and have ONNX weights.`)
      : new ModelUnavailable(
          `${shown} Check the network, HTTPS_PROXY and HF_ENDPOINT, and that HF_HOME is writable; or pass a model folder.`,
        );
  }
}
