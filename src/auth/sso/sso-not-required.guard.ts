import { Injectable, type CanActivate } from '@nestjs/common';
import { Settings } from '../../platform/config/settings.js';
import { forbidden } from '../../platform/http/problem.js';

/** For the routes that take a password or a mailed code. */
@Injectable()
export class SsoNotRequiredGuard implements CanActivate {
  constructor(private readonly settings: Settings) {}

  canActivate(): boolean {
    if (!this.settings.requiresSso) return true;
    throw forbidden(
      `This server lets you in only with ${this.settings.env.COPPER_OIDC_NAME}. Log in to the dashboard, which can also make API keys.`,
      'sso_required',
    );
  }
}
