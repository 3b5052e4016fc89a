import { type SkillBase, secret, z } from '@swaigkit/core';
import { complainer, filePath, once } from '@swaigkit/kit';

export const params = once(() => {
  const text = z.string().min(1);
  const seconds = z.number().positive().max(600);
  const address = z
    .url({ protocol: /^https?$/, error: 'expected an http or https URL' })
    .refine((url) => !/^[^/]*\/\/[^/?#]*@/.test(url), 'put credentials in "headers", not in the URL');
  return z
    .object({
      command: text.optional().describe('The program that serves MCP on stdio. It is run without a shell'),
      args: z.array(z.string()).optional().describe("The program's arguments"),
      env: secret(z.record(z.string(), z.string()))
        .optional()
        .describe('Variables for the program. It inherits only a few harmless ones, such as PATH and HOME'),
      cwd: filePath(text).optional().describe("The program's working directory"),
      url: secret(address).optional().describe('The endpoint of a streamable HTTP server, in place of `command`'),
      headers: secret(z.record(z.string(), z.string())).optional().describe('Sent with every request to `url`'),
      tools: z.array(text).min(1).optional().describe("The tools to offer, by the server's names. Default: all"),
      prefix: z
        .string()
        .regex(/^[a-zA-Z_]\w{0,23}$/, 'expected up to 24 letters, digits and underscores, with no digit first')
        .optional()
        .describe("Put before each tool's name, with an underscore"),
      timeout: seconds.default(15).describe('Seconds that a tool call may take'),
      connect_timeout: seconds.default(30).describe('Seconds that the server may take to start and to list its tools'),
      max_content_length: z.number().int().min(100).default(8000).describe('Characters of a result in one reply'),
    })
    .superRefine((given, context) => {
      const complain = complainer(context);
      if (!given.command && !given.url) complain(['command'], 'For a server on HTTP, pass "url" instead');
      else if (given.command && given.url) complain(['url'], 'give either command or url');
      else {
        for (const key of given.url ? (['args', 'env', 'cwd'] as const) : (['headers'] as const))
          if (given[key]) complain([key], `it applies only with ${given.url ? 'command' : 'url'}`);
      }
    });
});

export type McpParams = z.output<ReturnType<typeof params>>;

/** The skill, as its parts see it. */
export type Host = SkillBase<ReturnType<typeof params>>;
