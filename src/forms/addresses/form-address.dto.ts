import type { Row } from '../../platform/database/database.js';
import { Input } from '../../platform/http/input.js';
import { Output } from '../../platform/http/output.js';

export class CreateFormAddressDto {
  @Input.email() email!: string;
}

export class FormAddressDto {
  @Output.id() id!: string;
  @Output.text() email!: string;
  @Output.boolean({ description: 'It gets nothing until its owner has opened the mailed link.' })
  confirmed!: boolean;
}

export const toFormAddressDto = ({ id, email, confirmedAt }: Row.FormAddress): FormAddressDto => ({
  id,
  email,
  confirmed: confirmedAt !== null,
});

export const addressPath = (token: string, action: 'confirm' | 'stop'): string =>
  `/f/addresses/${token}/${action}`;
