import { Module } from '@nestjs/common';
import { SettingsResolver } from './integration-settings.js';
import { IntegrationsController } from './integrations.controller.js';
import { IntegrationsService } from './integrations.service.js';
import { TokenCipher } from './token-cipher.js';

const providers = [IntegrationsService, SettingsResolver, TokenCipher];

@Module({ controllers: [IntegrationsController], providers, exports: providers })
export class IntegrationsModule {}
