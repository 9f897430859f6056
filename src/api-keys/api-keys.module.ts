import { Module } from '@nestjs/common';
import { ApiKeysController } from './api-keys.controller.js';
import { ApiKeysService } from './api-keys.service.js';
import { KeyAuthenticator } from './key-authenticator.js';

const providers = [ApiKeysService, KeyAuthenticator];

@Module({ controllers: [ApiKeysController], providers, exports: providers })
export class ApiKeysModule {}
