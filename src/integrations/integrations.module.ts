import { Module } from '@nestjs/common';
import { SettingsResolver } from './integration-settings.js';
import { IntegrationsController } from './integrations.controller.js';
import { IntegrationsService } from './integrations.service.js';
import { TokenVault } from './token-vault.js';

const providers = [IntegrationsService, SettingsResolver, TokenVault];

@Module({ controllers: [IntegrationsController], providers, exports: providers })
export class IntegrationsModule {}
