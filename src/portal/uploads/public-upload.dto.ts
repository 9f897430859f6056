import { Output } from '../../platform/http/output.js';
import { ANY_FILE, neutralNameOf } from '../../uploads/image-type.js';
import type { UploadDto } from '../../uploads/upload.dto.js';
import type { PortalState } from '../core/portal-state.service.js';

export class PublicUploadDto {
  @Output.id() id!: string;
  @Output.text({ description: "On another person's idea or comment, a neutral name such as `image.png`." })
  name!: string;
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

/** For an idea or a comment. A file's name can tell a person, a place or a date, so only the author sees it. */
export function toPublishedUploadDtos(
  portal: PortalState,
  uploads: UploadDto[],
  isOwn: boolean,
): PublicUploadDto[] {
  if (isOwn) return toPublicUploadDtos(portal, uploads);
  const images = uploads.filter(({ mediaType }) => mediaType !== ANY_FILE);
  return toPublicUploadDtos(
    portal,
    images.map((image) => ({ ...image, name: neutralNameOf(image.mediaType) })),
  );
}
