# The manual as a site: scripts/book builds it. The navigation is read from docs/README.md.
site_name: Eliminant
site_dir: target/book
strict: true
# Plain .html files, so that the site can be read from a folder.
use_directory_urls: false

hooks:
  - scripts/manual/hooks.py

validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

theme:
  name: mkdocs
  color_mode: auto
  user_color_mode_toggle: true
  navigation_depth: 3
  # That script would be fetched from another site.
  highlightjs: false

extra_css:
  - scripts/manual/style.css

markdown_extensions:
  - tables
  - fenced_code
  - pymdownx.arithmatex:
      generic: true
      inline_syntax: [dollar]
      block_syntax: [dollar]
      tex_inline_wrap: ["", ""]
      tex_block_wrap: ["", ""]
  - toc:
      permalink: true
      # The anchors that forges give to headings.
      slugify: !!python/object/apply:pymdownx.slugs.slugify { kwds: { case: lower } }
