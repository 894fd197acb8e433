template:
  bootstrap: 5

reference:
- title: Words and options
  contents: [domainome-package]

- title: Everything in one call
  contents: [write_report]

- title: Genomes
  contents:
  - read_domainome
  - read_genes
  - as_domainome
  - write_domainome
  - superfamilies
  - cogs
  - prokaryote_tree
  - domainome-methods
  - genome_summary

- title: How many classes should a genome have?
- subtitle: Fit, test and compare
  contents:
  - fit_model
  - domainome_fit
  - confint.domainome_fit
  - predict.domainome_fit
  - goodness_of_fit
  - compare_models
  - fit_genomes
  - fit_turnover
  - spectrum_exponent
- subtitle: Plot
  contents:
  - plot_classes
  - plot_spectrum
  - plot_occurrence
  - plot_moves
  - autoplot.domainome_goodness
  - autoplot.domainome_ensemble
- subtitle: Choose a model
  contents: [crp, crp_uniform_loss, crp_specific, class_pool, constant_innovation, custom_model]
- subtitle: Simulate and solve
  contents:
  - simulate.domainome_model
  - simulate_path
  - simulate_ensemble
  - measure_scaling
  - spectrum_cutoff
  - expected_classes
  - mean_field
  - scaling_limit
  - compound_moves

- title: Which named classes are unusual?
  contents:
  - fit_classes
  - domainome_classes
  - predict.domainome_classes
  - unusual_classes
  - class_scaling
  - plot_class
  - autoplot.domainome_scaling

- title: Which classes go together, or with a trait?
  contents:
  - linked_classes
  - class_modules
  - compare_groups
  - autoplot.domainome_links
  - autoplot.domainome_groups

- title: What changed along the tree?
  contents:
  - fit_history
  - class_rates
  - fit_tree
  - domainome_tree_fit
  - ancestral_sizes
  - rapid_changes
  - predict.domainome_tree_fit
  - plot_tree
  - read_tree
  - write_tree
  - birth_death
  - tree_likelihood
  - simulate.domainome_birth_death
- subtitle: What the changed classes do
  contents: [read_terms, enriched_terms, autoplot.domainome_enrichment]
- subtitle: Genome duplications and quality
  contents:
  - genome_duplication
  - find_duplications
  - retained_duplicates
  - genome_quality
  - autoplot.domainome_quality

- title: What do the genomes of a species share?
  contents:
  - fit_pangenome
  - domainome_pangenome
  - predict.domainome_pangenome
  - autoplot.domainome_pangenome
  - shared_classes
  - autoplot.domainome_shared
  - plot_profiles

- title: The look of the plots
  contents: [theme_domainome]

articles:
- title: Guides
  navbar: ~
  contents: [domainome, report, reading, formats, models, inference, relatives, classes, links, trees, pangenomes, history-model, performance]
- title: The paper
  navbar: The paper
  contents: [paper-growth, paper-loss, paper-specificity, paper-claims]
