import { type CallHandler, type ExecutionContext, Injectable, type NestInterceptor } from '@nestjs/common';
import type { Observable } from 'rxjs';
import { withUnixLineEnds } from '../../../format/text/characters.js';
import { requestOf } from '../../../platform/access/access.js';
import { filesOf } from '../../../platform/http/uploads.js';
import { PublicUploadsService } from '../../uploads/public-uploads.service.js';

/** Stores the images of a multipart form, and hands the route its text fields with their `attachment_ids`. */
@Injectable()
export class FormImagesInterceptor implements NestInterceptor {
  constructor(private readonly uploads: PublicUploadsService) {}

  async intercept(context: ExecutionContext, next: CallHandler): Promise<Observable<unknown>> {
    const request = requestOf(context);
    const receiveFiles = filesOf(request);
    if (receiveFiles && request.visit) {
      const fields = new Map<string, string>();
      const uploads = await this.uploads.receive(request.visit, receiveFiles, (name, value) =>
        fields.set(name, withUnixLineEnds(value)),
      );
      request.body = { ...Object.fromEntries(fields), attachment_ids: uploads.map(({ id }) => id) };
    }
    return next.handle();
  }
}
