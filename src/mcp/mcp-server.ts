import { McpServer } from '@modelcontextprotocol/sdk/server/mcp.js';
import { WebStandardStreamableHTTPServerTransport } from '@modelcontextprotocol/sdk/server/webStandardStreamableHttp.js';
import type { CallToolResult } from '@modelcontextprotocol/sdk/types.js';
import type { FastifyRequest } from 'fastify';
import { isObject } from '../format/text/json.js';
import { Problem } from '../platform/http/problem.js';
import { VERSION } from '../platform/package-info.js';
import type { ToolContext } from './tool-context.js';
import type { Tool } from './tool.js';
import { INBOX_TOOLS } from './tools/inbox-tools.js';
import { ITEM_TOOLS } from './tools/item-tools.js';
import { SHIPPING_TOOLS } from './tools/shipping-tools.js';
import { SITE_TOOLS } from './tools/site-tools.js';
import { UNTRUSTED_NOTICE, withNoticeIfUntrusted } from './untrusted.js';

const TOOLS = [...SITE_TOOLS, ...ITEM_TOOLS, ...INBOX_TOOLS, ...SHIPPING_TOOLS];

const INSTRUCTIONS = `Copper holds the roadmaps, feedback and metrics of a team's sites. You see only the tools that your API key allows, and every change is recorded in the team's audit log. ${UNTRUSTED_NOTICE}`;

export async function answerMcpRequest(
  context: ToolContext,
  { headers, body }: FastifyRequest,
): Promise<Response> {
  const server = new McpServer({ name: 'copper', version: VERSION }, { instructions: INSTRUCTIONS });
  for (const tool of TOOLS) {
    const { title, description, input, permission } = tool;
    const annotations = {
      readOnlyHint: permission.endsWith(':read'),
      destructiveHint: tool.overwrites ?? false,
    };
    const registered = server.registerTool(
      tool.name,
      { title, description, inputSchema: input, annotations },
      (values) => run(tool, values, context),
    );
    if (!context.can(permission)) registered.disable();
  }
  const transport = new WebStandardStreamableHTTPServerTransport({ enableJsonResponse: true });
  await server.connect(transport);
  try {
    const version = headers['mcp-protocol-version'];
    // The answer is always JSON, so a script need not say that it would also accept an event stream.
    const request = new Request('http://copper/mcp', {
      method: 'POST',
      headers: {
        accept: 'application/json, text/event-stream',
        'content-type': 'application/json',
        ...(typeof version === 'string' && { 'mcp-protocol-version': version }),
      },
    });
    return await transport.handleRequest(request, { parsedBody: withEmptyArguments(body ?? null) });
  } finally {
    await server.close();
  }
}

/** The protocol lets a call leave out `arguments`, which the SDK would then refuse for not being an object. */
function withEmptyArguments(message: unknown): unknown {
  if (Array.isArray(message)) return message.map(withEmptyArguments);
  if (!isObject(message) || message.method !== 'tools/call' || !isObject(message.params)) return message;
  return { ...message, params: { arguments: {}, ...message.params } };
}

async function run(tool: Tool, input: unknown, context: ToolContext): Promise<CallToolResult> {
  try {
    const result = withNoticeIfUntrusted(await tool.run(input, context));
    return { content: [{ type: 'text', text: JSON.stringify(result) }], structuredContent: result };
  } catch (error) {
    // The SDK would pass on the message of any error, which may describe the server's insides.
    if (!(error instanceof Problem)) context.request.log.error({ err: error }, 'tool failed');
    const text =
      error instanceof Problem
        ? `${error.code}: ${error.message}`
        : `Copper failed. Its log has the cause, under the request id ${context.request.id}.`;
    return { content: [{ type: 'text', text }], isError: true };
  }
}
