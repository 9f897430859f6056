import { Module } from '@nestjs/common';
import { ArticlesService } from './articles.service.js';
import { BlogWriter } from './blog-writer.js';
import { BlogController } from './blog.controller.js';
import { BlogService } from './blog.service.js';

@Module({
  controllers: [BlogController],
  providers: [BlogService, ArticlesService, BlogWriter],
  exports: [BlogWriter],
})
export class BlogModule {}
