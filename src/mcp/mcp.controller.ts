import { Controller, Delete, Get, Post, Res } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { Access, CurrentCaller } from '../platform/access/access.js';
import type { Caller } from '../platform/access/scope.js';
import { Database } from '../platform/database/database.js';
import { forbidden, invalidField, Problem } from '../platform/http/problem.js';
import { ToolContext } from './tool-context.js';

const MAX_BATCH_SIZE = 10;

/** The Model Context Protocol over streamable HTTP. It keeps no session, so any replica can answer any request. */
@ApiExcludeController()
@Controller('mcp')
export class McpController {
  constructor(private readonly db: Database) {}

  @Post()
  @Access('caller')
  async answer(@CurrentCaller() caller: Caller, @Res() reply: FastifyReply): Promise<void> {
    const { request } = reply;
    if (caller.type !== 'api_key')
      throw forbidden('This needs an API key, not a session.', 'missing_permission');
    if (Array.isArray(request.body) && (request.body.length === 0 || request.body.length > MAX_BATCH_SIZE))
      throw invalidField('', `A batch must have 1 to ${MAX_BATCH_SIZE} messages`);
    // Loaded on first use, so that a server without agents does not hold the SDK in memory.
    const { answerMcpRequest } = await import('./mcp-server.js');
    const response = await answerMcpRequest(new ToolContext(this.db, caller, request), request);
    await reply
      .status(response.status)
      .type('application/json')
      .send(await response.text());
  }

  @Get()
  @Access('caller')
  refuseStream(@Res() reply: FastifyReply): never {
    return onlyPost(reply);
  }

  @Delete()
  @Access('caller')
  refuseSessionEnd(@Res() reply: FastifyReply): never {
    return onlyPost(reply);
  }
}

/** The protocol has a server answer 405 if it offers no event stream and no sessions. */
function onlyPost(reply: FastifyReply): never {
  reply.header('allow', 'POST');
  throw new Problem(405, 'method_not_allowed', 'Send MCP messages with POST.');
}
