import { Output } from '../../platform/http/output.js';

const NULLABLE = { nullable: true };
const COLOR = { nullable: true, description: 'As Featurebase writes it, such as `Yellow` or `#4652f2`.' };

class UpstreamOrganizationDto {
  @Output.text(NULLABLE) id!: string | null;
  @Output.text(NULLABLE) slug!: string | null;
  @Output.text(NULLABLE) name!: string | null;
  @Output.text(COLOR) color!: string | null;
  @Output.text() url!: string;
  @Output.text(NULLABLE) language!: string | null;
  @Output.instant(NULLABLE) createdAt!: string | null;
  @Output.instant(NULLABLE) updatedAt!: string | null;
}

class UpstreamStatusDto {
  @Output.text(NULLABLE) id!: string | null;
  @Output.text({ nullable: true, description: 'The `sourceStatus` of its items.' }) name!: string | null;
  @Output.text(COLOR) color!: string | null;
  @Output.text(NULLABLE) type!: string | null;
  @Output.boolean() isDefault!: boolean;
}

class UpstreamColumnDto {
  @Output.text(NULLABLE) id!: string | null;
  @Output.text(NULLABLE) title!: string | null;
  @Output.text(COLOR) color!: string | null;
  @Output.text(NULLABLE) icon!: string | null;
  @Output.text({ nullable: true, description: "Featurebase's query for its posts." }) filter!: string | null;
  @Output.text({ isArray: true, description: 'The statuses that this query names.' }) statusIds!: string[];
}

class UpstreamRoadmapDto {
  @Output.text(NULLABLE) id!: string | null;
  @Output.text(NULLABLE) name!: string | null;
  @Output.text(NULLABLE) slug!: string | null;
  @Output.text(NULLABLE) description!: string | null;
  @Output.text(COLOR) color!: string | null;
  @Output.list(UpstreamColumnDto) columns!: UpstreamColumnDto[];
}

export class UpstreamBoardDto {
  @Output.object(UpstreamOrganizationDto) organization!: UpstreamOrganizationDto;
  @Output.list(UpstreamStatusDto) statuses!: UpstreamStatusDto[];
  @Output.list(UpstreamRoadmapDto) roadmaps!: UpstreamRoadmapDto[];
  @Output.instant({ description: 'When a sync last found a change in it.' }) updatedAt!: Date;
}
