export class WebhookDisabled {
  constructor(
    readonly teamId: string,
    readonly host: string,
    readonly reason: string,
  ) {}
}
