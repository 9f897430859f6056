import { Module } from '@nestjs/common';
import { PortalCoreModule } from '../core/core.module.js';
import { WidgetController } from './widget.controller.js';

@Module({ imports: [PortalCoreModule], controllers: [WidgetController] })
export class WidgetModule {}
