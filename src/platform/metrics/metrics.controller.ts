import { Controller, Get, Header, Headers } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import { prometheusContentType } from 'prom-client';
import { Access } from '../access/access.js';
import { Settings } from '../config/settings.js';
import { isSameSecret } from '../hash.js';
import { Problem, unauthorized } from '../http/problem.js';
import { MetricsService } from './metrics.service.js';

/** Serves Prometheus metrics to whoever sends COPPER_METRICS_TOKEN. It does not use accounts. */
@ApiExcludeController()
@Controller()
export class MetricsController {
  constructor(
    private readonly settings: Settings,
    private readonly metrics: MetricsService,
  ) {}

  @Get('metrics')
  @Access('public')
  @Header('content-type', prometheusContentType)
  read(@Headers('authorization') authorization = ''): Promise<string> {
    const token = this.settings.env.COPPER_METRICS_TOKEN;
    if (!token)
      throw new Problem(404, 'not_found', 'Metrics are off. Set COPPER_METRICS_TOKEN to serve them.');
    const sent = /^bearer +(.*)$/i.exec(authorization)?.[1] ?? '';
    if (!isSameSecret(sent, token))
      throw unauthorized('Send COPPER_METRICS_TOKEN as "Authorization: Bearer".');
    return this.metrics.registry.metrics();
  }
}
