# Every number that shapes an answer on a tree, with its meaning. The objective that they
# enter is in vignette("history-model"). First guesses of the searches stand where they
# are made, and so do the rules of histories that version 0.3.0 stored.

tree_settings <- list(
  # The model of a history ----

  # Large sizes at the root fall as this power. In the paper's process it is 1 + alpha,
  # and this is its steepest.
  root_exponent = 2,
  # The mean copies in a burst of each scale. The chance of a collapse on a branch is too
  # small to bear on the rates: about one class of a table has it. Classes under
  # `least_collapse` lose all their copies often enough one by one. Jumps give a posterior
  # long tails, and results may cut off `tolerance` of it at a node.
  jumps = list(
    burst_means = 3^(1:4), collapse = 1e-4, least_collapse = 5, tolerance = 1e-7
  ),
  # Each split doubles the categories, by pulling these traits apart. The splits come in
  # stages, with some rounds of the search before each.
  splits = list(
    counts = list(
      list(c(speed = 2)), list(c(size = 2, tail = 2, burst = 3, balance = 3)),
      list(c(speed = 1.4, ancestry = 0.4))
    ),
    presence = list(
      list(c(size = 8, speed = 0.35), c(speed = 2)), list(c(size = 2), c(speed = 1.5))
    )
  ),
  # Those that fit_tree() tries on each category.
  trial_splits = list(c(speed = 2), c(size = 2, expansion = 1.5)),
  # No branch is shorter than this share of the mean, so that any change stays possible.
  shortest_branch = 0.01,

  # Its priors. Each `sd` is that of a natural logarithm: 2 allows a factor of 50 ----

  # A category's traits. Most are about 1. A burst is rare beside a duplication, and most
  # classes duplicate at their branch's own rate.
  trait_sd = c(
    weight = 2, speed = 2, size = 2, ancestry = 2, tail = 1.5, burst = 2, balance = 0.5
  ),
  trait_median = c(
    weight = 1, speed = 1, size = 1, ancestry = 1, tail = 1, burst = 0.03, balance = 0.1
  ),
  # Each category is credited with so many classes, which is twice its free traits.
  prior_classes = 10,
  # The root's odds, its scale and its tail's odds, about 1.
  root_sd = 2,
  # By how much the trait `burst` may exceed 1. Each scale of bursts is `ratio` times as
  # common as the last, and a third gives their sizes the root's power.
  bursts = c(excess_sd = 0.1, ratio = 1 / 3, ratio_sd = 1),
  # Branches' rates differ by a factor of two or so, until the table shows otherwise.
  # That guess counts as this many branches, which is twice the number of rates.
  rate_sd = 0.7, prior_branches = 6,
  # The regression of those rates, in their own standard deviations: its level, which is
  # left free, and its slopes for the logarithm of a branch's length and for being a tip.
  regression_sd = c(level = 7, length = 0.5, tip = 1),
  # The amount of a step that is estimated. Most genomes are nearly whole.
  step_median = c(retention = 0.5, completeness = 0.01, surplus = 0.01), step_sd = 2,
  # By how much an ancestor is expected to exceed the richest tip, if it does.
  ancestor_sd = 0.1,
  # The share of a category that the root lacks is at most so many times the share that a
  # genome lacks, give or take `sd`. That binds only where most classes are present.
  root_absence = c(factor = 2, sd = 0.1),

  # What a table is taken to be ----

  # A total starts the table if it is this many times as common as all below it. At two
  # copies less is asked, since that is OrthoFinder's filter. Histories use this rule.
  filter_cliff = c(two = 1.5, more = 3),
  # All fits use this one: the classes below are strays if they are this many times fewer,
  # and no more than a handful or a small share of the table.
  strays = c(cliff = 10, handful = 8, share = 1 / 500),
  # A table spans the root if it has this many patchy classes, and so many more for each
  # class that is absent from a side.
  spanning_evidence = c(patchy = 20, per_stray = 200),
  # Fewer classes than this show no filter, no core and no rates.
  few_classes = 50,
  # A class sways a fit if it has so many changes on a branch, and this share of all
  # there, unless more than `rule` of the classes do.
  sway = c(changes = 100, share = 1 / 4, rule = 1 / 20),

  # The search ----

  # Distinct profiles in the sample that gives the start, the curvature and the quality.
  sample_profiles = 1000,
  # On the way to a large table, each sample is so many times the one before.
  sample_growth = 4,
  # Those that give a history's errors. A profile of presence costs less, and says less.
  error_profiles = c(counts = 1000, presence = 4000),
  # Loss over the tree's height: the best of these is the first guess.
  first_losses = c(0.05, 0.3, 1.5),
  # The starts of a history: factors on that guess's gain and duplication, on its loss,
  # and on the root's odds. In the second, ancestors had nearly every class and only lost.
  starts = list(
    counts = list(
      c(adding = 1, loss = 1, odds = 1), c(adding = 0.03, loss = 3, odds = 100)
    ),
    presence = list(c(adding = 1, loss = 1, odds = 1))
  ),
  # Two paths have met if their objectives differ by less than this share.
  paths_meet = 0.001,
  # The most rounds of a search.
  most_rounds = 30,
  # Those of each stage on the first sample, and the share of the tolerance to which these
  # and a whole table of counts are taken. They are brief only for presence, in a table of
  # over so many genomes times profiles.
  stages = list(whole = c(rounds = 30, share = 0.01), brief = c(rounds = 1, share = 1)),
  large_table = 25000,
  # The steps in a round. Those of presence cost little beside its curvature.
  round_steps = c(counts = 15, presence = 30),
  # The steps on each of those larger samples, in a split that fit_tree() tries, and
  # in the memory.
  sample_steps = 30, trial_steps = 10, remembered_steps = 40,
  # No coordinate moves further in one step.
  longest_step = 1.5,
  # A search has converged when its next step promises, and its last round gained, less
  # than this. A history's is for each parameter: 1e-4 is a hundredth of a standard error.
  history_tolerance = c(step = 1e-4, round = 1e-2),
  fit_tolerance = c(step = 1e-6, round = 1e-4),
  # How much of a node's posterior a history may cut off while searching.
  search_tolerance = 1e-4,
  # A search skips a class in a category where it has less than this share.
  least_share = c(search = 1e-4, curvature = 0.01),
  # The curvature is taken in blocks of up to so many coordinates. Where a history needs
  # several, smaller ones steer its search.
  block_size = 500, steering_block_size = 128,
  # That of fit_tree() is at least this share of its guess, so that a flat direction has
  # a step.
  least_curvature = 1e-6,
  # A term on sizes enters the curvature through so many sums of its parts.
  size_slopes = c(counts = 100, presence = 8),

  # Ranges ----

  # Their level; the draws of the parameters' errors; how far each draw is followed.
  range_level = 0.95, range_draws = 24, range_step = 0.1,

  # The scan for genome duplications ----

  # Its sample and its rounds, and the prior's median for an event that nobody declared.
  scan_profiles = 600, scan_rounds = 2, scanned_retention = 0.01,
  # Below this statistic, an event explains nothing and its retention is given as 0.
  least_statistic = 1,
  # An event is likely from this statistic on, if it adds so many copies to each. Poor
  # assemblies mimic a weak event at a tip.
  clear_statistic = 30, likely_retention = c(inner = 0.25, tip = 0.4),

  # Tests ----

  # The speeds that class_rates() tries against 1. A gap loses a little power.
  tested_speeds = c(2^(1:4 / 2), 2^(3:7)),
  # A term's classes are compared with others of like chance. The chances are cut twice
  # into at most so many parts, each of so many classes, or of so many expected changes.
  term_strata = c(most = 8, least_size = 20),

  # What is pointed out. These change limits and notes, and no estimate ----

  # A genome that shrank by this factor is reduced: all that it lacks may be truly lost.
  reduced_factor = 1.25,
  # A genome is ambiguous if it looks less complete than the first, yet may reach the
  # second.
  draft_completeness = 0.9, whole_completeness = 0.95,
  # A genome is named if it has so many times the usual copies of single classes, or less
  # than `held` of the classes that `core` of the genomes have.
  inflated_factor = 1.6, depleted = c(core = 0.9, held = 0.5),
  # A genome's terms are marked if it lacks, or has twice, this share more of the
  # steadiest classes than the median genome does.
  suspect_share = 0.1,
  # A branch is named if this share of its single copies doubled, or if its net change is
  # unsure by this share of its classes.
  doubled_share = 0.25, unplaced_share = 0.05,
  # An ancestor is named if its range spans the first factor, or if it is larger than any
  # genome by the second.
  vague_factor = 1.5, oversize_factor = 1.1
)

#' @param name String.
#' @return That element of `tree_settings`.
#' @noRd
setting <- function(name) {
  tree_settings[[name]] %||% stop("There is no setting ", name, ".")
}
