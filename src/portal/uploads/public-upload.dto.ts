import { Output } from '../../platform/http/output.js';
import type { UploadDto } from '../../uploads/upload.dto.js';
import type { PortalState } from '../core/portal-state.service.js';

export class PublicUploadDto {
  @Output.id() id!: string;
  @Output.text() name!: string;
  @Output.text() media_type!: string;
  @Output.integer({ description: 'In bytes.' }) size!: number;
  @Output.text({ description: 'It needs the same headers as what the image is attached to.' }) url!: string;
}

export const uploadUrl = ({ apiUrl }: PortalState, id: string): string => `${apiUrl}/uploads/${id}`;

export const toPublicUploadDtos = (portal: PortalState, uploads: UploadDto[]): PublicUploadDto[] =>
  uploads.map(({ id, name, mediaType, size }) => ({
    id,
    name,
    media_type: mediaType,
    size,
    url: uploadUrl(portal, id),
  }));
