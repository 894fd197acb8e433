template:
  bootstrap: 5

reference:
- title: Get genomes
  contents: [superfamilies, cogs, read_domainome, as_domainome, write_domainome]
- title: Describe them
  contents: [domainome-methods, genome_summary, spectrum_exponent]
- title: Choose a model
  contents: [crp, crp_uniform_loss, crp_specific, class_pool, constant_innovation]
- title: Simulate
  contents:
  - simulate.domainome_model
  - simulate_path
  - simulate_ensemble
  - measure_scaling
  - spectrum_cutoff
- title: Solve
  contents: [expected_classes, mean_field, scaling_limit, compound_moves]
- title: Fit, test and compare
  contents:
  - fit_model
  - fit_genomes
  - domainome_fit
  - confint.domainome_fit
  - predict.domainome_fit
  - goodness_of_fit
  - compare_models
- title: Plot
  contents:
  - starts_with("plot_")
  - autoplot.domainome_ensemble
  - autoplot.domainome_goodness
  - theme_domainome

articles:
- title: Guides
  navbar: ~
  contents: [domainome, reading, models, inference, performance]
- title: The paper
  navbar: The paper
  contents: [paper-growth, paper-loss, paper-specificity, paper-claims]
