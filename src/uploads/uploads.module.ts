import { Module } from '@nestjs/common';
import { PeopleModule } from '../people/people.module.js';
import { SitesModule } from '../sites/sites.module.js';
import { MetadataStripper } from './metadata-stripper.js';
import { UploadsController } from './uploads.controller.js';
import { UploadsService } from './uploads.service.js';

@Module({
  imports: [SitesModule, PeopleModule],
  controllers: [UploadsController],
  providers: [UploadsService, MetadataStripper],
  exports: [UploadsService],
})
export class UploadsModule {}
