title: Maximum Likelihood from Censored Samples
author: The censored-mle developers
copyright: "2026"
only_build_toc_files: true
exclude_patterns: [".*", _build, benchmarks, data, dist, src, tests]

execute:
  # compendium.pages runs every notebook on every build, several at once.
  execute_notebooks: "off"
  stderr_output: warn

parse:
  myst_enable_extensions: [amsmath, colon_fence, deflist, dollarmath]

bibtex_bibfiles: [book/references.bib]

latex:
  latex_engine: xelatex
  use_jupyterbook_latex: false
  latex_documents:
    targetname: censored-mle.tex

sphinx:
  extra_extensions:
    - sphinx.ext.autodoc
    - sphinx.ext.napoleon
    - sphinx-mathjax-offline
    - sphinx_exercise
  local_extensions:
    compendium.pages: book/_ext
  config:
    language: en
    autodoc_member_order: bysource
    autodoc_typehints: none
    bibtex_reference_style: author_year
    myst_heading_anchors: 3
    nb_render_markdown_format: myst
    nb_merge_streams: true
    nb_code_prompt_show: Show the code
    nb_code_prompt_hide: Hide
    numfig_format: { figure: Figure %s, table: Table %s, code-block: Listing %s, section: Section %s }
    html_static_path: [book/_static]
    html_css_files: [book.css]
    html_js_files: [live.js]
    html_theme_options:
      home_page_in_toc: true
      # Otherwise the menu button is dead on phones and the search box shows twice.
      navbar_persistent: []
      search_bar_text: Search this book
      use_fullscreen_button: false
