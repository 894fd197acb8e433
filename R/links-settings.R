# Every number that shapes the answer of `linked_classes()` or `class_modules()`.
link_settings <- list(
  # Fewer genomes cannot hold enough separate changes to tell any pair from chance.
  least_genomes = 8,
  # The sum of fewer classes is no measure of a genome's size. Allowing for it would
  # itself make k classes correlate, by about -1 / k.
  least_classes_for_size = 30,
  # The genomes' likeness is shrunk toward the tree, as if each genome brought this many
  # more classes that follow it. Otherwise a small table would explain its own links away.
  prior_classes = 10,
  # The network of the score joins each class to this many of its best partners, by their
  # correlation to this power.
  neighbours = 20,
  power = 3,
  # It is added to each class's total weight, so that weak ties stay weak where a class
  # has no strong ones.
  idle_weight = 0.1,
  # What is left of a walk's weight after each step.
  damping = 0.9
)
