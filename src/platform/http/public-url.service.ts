import type { Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { Injectable } from '@nestjs/common';
import { HttpAdapterHost } from '@nestjs/core';
import { Settings } from '../config/settings.js';

/** For links in mail. It never comes from a request's Host header, which the sender of the request chooses. */
@Injectable()
export class PublicUrlService {
  constructor(
    private readonly settings: Settings,
    private readonly http: HttpAdapterHost,
  ) {}

  of(path: string): string {
    const { COPPER_PUBLIC_URL, HOST, PORT } = this.settings.env;
    if (COPPER_PUBLIC_URL) return COPPER_PUBLIC_URL + path;
    const address = (this.http.httpAdapter.getHttpServer() as Server).address() as AddressInfo | null;
    const host = HOST === '0.0.0.0' || HOST === '::' ? 'localhost' : HOST.includes(':') ? `[${HOST}]` : HOST;
    return `http://${host}:${address?.port ?? PORT}${path}`;
  }
}
