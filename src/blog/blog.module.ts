import { Module } from '@nestjs/common';
import { ArticlesService } from './articles.service.js';
import { BlogStore } from './blog-store.js';
import { BlogController } from './blog.controller.js';
import { BlogService } from './blog.service.js';

@Module({
  controllers: [BlogController],
  providers: [BlogService, ArticlesService, BlogStore],
  exports: [BlogStore],
})
export class BlogModule {}
