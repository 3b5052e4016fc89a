import { envText } from './input/env.ts';

type HostingMode = 'server' | 'cgi' | 'lambda' | 'cloud_function' | 'azure_function';

// K_SERVICE and GOOGLE_CLOUD_PROJECT are not here: Cloud Run sets them for plain servers, which must listen.
const SIGNS: [HostingMode, string[]][] = [
  ['cgi', ['GATEWAY_INTERFACE']],
  ['lambda', ['AWS_LAMBDA_FUNCTION_NAME', 'LAMBDA_TASK_ROOT']],
  ['cloud_function', ['FUNCTION_TARGET']],
  ['azure_function', ['AZURE_FUNCTIONS_ENVIRONMENT', 'FUNCTIONS_WORKER_RUNTIME', 'AzureWebJobsStorage']],
];

export function detectMode(): HostingMode {
  return SIGNS.find(([, names]) => names.some(envText))?.[0] ?? 'server';
}

export function cgiScheme(): 'http' | 'https' {
  return /^(on|1)$/i.test(envText('HTTPS') ?? '') || envText('REQUEST_SCHEME') === 'https' ? 'https' : 'http';
}

export function googleFunctionName(): string | undefined {
  return envText('K_SERVICE') ?? envText('FUNCTION_NAME') ?? envText('FUNCTION_TARGET');
}

/** The function's public URL, where its settings state one. */
export function statedBaseUrl(mode: HostingMode): string | undefined {
  if (mode === 'lambda') return envText('AWS_LAMBDA_FUNCTION_URL');
  if (mode === 'cloud_function') return envText('FUNCTION_URL');
  return mode === 'azure_function' ? envText('AZURE_FUNCTION_URL') : undefined;
}

/** The public URL as far as the environment shows it, for use outside a request. */
export function environmentBaseUrl(mode: HostingMode): string | undefined {
  const stated = statedBaseUrl(mode);
  if (stated) return stated;
  if (mode === 'cgi') {
    const host = envText('HTTP_HOST') ?? envText('SERVER_NAME');
    return host && `${cgiScheme()}://${host}${envText('SCRIPT_NAME') ?? ''}`;
  }
  if (mode === 'cloud_function') {
    const project = envText('GOOGLE_CLOUD_PROJECT') ?? envText('GCP_PROJECT');
    const region = envText('FUNCTION_REGION') ?? envText('GOOGLE_CLOUD_REGION');
    return project && region && `https://${region}-${project}.cloudfunctions.net/${googleFunctionName()}`;
  }
  const site = mode === 'azure_function' ? envText('WEBSITE_SITE_NAME') : undefined;
  return site && `https://${site}.azurewebsites.net/api/${envText('AZURE_FUNCTION_NAME') ?? ''}`;
}
