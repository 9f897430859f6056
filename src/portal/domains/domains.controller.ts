import { Controller, Get, Query } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import { Access } from '../../platform/access/access.js';
import { Input } from '../../platform/http/input.js';
import { notFound } from '../../platform/http/problem.js';
import { IgnoresUnknownFields } from '../../platform/http/validation.pipe.js';
import { DomainsService, normalizeHost } from './domains.service.js';

@IgnoresUnknownFields()
class DomainQuery {
  @Input.text({ max: 255 }) domain!: string;
}

@ApiExcludeController()
@Controller()
export class DomainsController {
  constructor(private readonly domains: DomainsService) {}

  /** A proxy asks this before it gets a certificate for a name, as Caddy's `on_demand_tls` does. */
  @Get('portal-domain')
  @Access('public')
  async isServed(@Query() { domain }: DomainQuery): Promise<object> {
    const host = normalizeHost(domain);
    const portal = this.domains.mayBeCustom(host) ? await this.domains.findPortal(host) : null;
    if (!portal?.enabled) throw notFound('portal at this domain');
    return {};
  }
}
