import { Module } from '@nestjs/common';
import { ApiKeysController } from './api-keys.controller.js';
import { ApiKeysService } from './api-keys.service.js';
import { KeyAuthenticator } from './key-authenticator.js';
import { PersonalKeysController } from './personal-keys.controller.js';

const providers = [ApiKeysService, KeyAuthenticator];

@Module({ controllers: [ApiKeysController, PersonalKeysController], providers, exports: providers })
export class ApiKeysModule {}
