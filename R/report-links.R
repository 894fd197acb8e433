# The questions of a report on classes that go together, or with a trait. Each gives a
# list, as in `ask()`.

# With fewer genomes, classes often share a profile because the genomes share a flaw.
few_genomes_for_links <- 20

#' @inherit answer_classes
#' @noRd
answer_links <- function(run) {
  has_tree <- has_usable_tree(run)
  links <- run_code(run, if (has_tree) {
    quote(links <- linked_classes(x, tree))
  } else {
    quote(links <- linked_classes(x))
  })
  # The page adds the descriptions, which would double the file.
  save_table(run, "links", "Pairs of classes that go together, or avoid each other.",
             links[!endsWith(names(links), "description")])
  modules <- run_code(run, quote(modules <- class_modules(links)))
  methods <- links_methods(has_tree, nrow(modules) > 0)
  if (nrow(modules) == 0) {
    return(list(
      findings = "No classes come and go together more often than chance allows.",
      methods = methods, content = if (nrow(links) > 0) page_table("links")
    ))
  }
  overview <- run_code(run, quote(module_overview <- summary(modules)))
  save_table(run, "modules", "The modules: sets of classes that come and go together.",
             overview)
  save_table(run, "module-classes", "The classes of each module.", modules[1:2])
  if (has_tree) {
    save_table(run, "module-changes", "Where each module was gained and lost.",
               run_code(run, quote(module_events <- module_changes(modules))))
  }
  list(
    findings = paste0(
      counted(nrow(modules), "class", "classes"), " come and go with others, in ",
      counted(nrow(overview), "module"), ". The largest, ",
      mention("module", 1, "module 1"), ", has ", format_count(overview$classes[1]),
      ", among them ", listed(described_classes(run, best_known(run, modules))), "."
    ),
    cautions = if (nrow(run$values$x) < few_genomes_for_links) {
      "Among so few genomes, a module may be the classes that some assemblies or
       annotations miss or split alike, and not a pathway."
    },
    methods = methods,
    references = "Rosvall M, Bergstrom CT (2008). Maps of random walks on complex networks
      reveal community structure. PNAS 105, 1118-1123.",
    content = list(
      save_figure(run, "modules", "The links within the largest modules.",
                  quote(autoplot(modules, labels = 18)), c(9, 7)),
      page_table("modules"), page_table("links", folded = TRUE)
    )
  )
}

#' @inheritParams run_code
#' @param modules Data frame, from `class_modules()`.
#' @return Character vector: two classes of the first module, with names if any has.
#' @noRd
best_known <- function(run, modules) {
  classes <- modules$class[modules$module == 1]
  is_unknown <- is.na(class_notes(run, classes)) + startsWith(classes, "group_")
  utils::head(classes[order(is_unknown)], 2)
}

#' @param has_tree,has_modules Logical.
#' @return String.
#' @noRd
links_methods <- function(has_tree, has_modules) {
  paste0(
    "Two classes were called linked if they correlated after allowing for descent",
    if (!has_tree) " (on a tree made from the table by average linkage)",
    ", genome size and the genomes' overall likeness, and also shared more changes by ",
    "parsimony than their rates and those of the branches predict.",
    if (has_modules) " Modules were found by Infomap (Rosvall and Bergstrom 2008)."
  )
}

#' @inherit answer_classes
#' @noRd
answer_traits <- function(run) {
  has_tree <- has_usable_tree(run)
  given <- if (has_tree) given_values(run, "tree") else list()
  tests <- run_code(run, bquote(
    trait_tests <- compare_groups(x, traits, ..(given), seed = 1), splice = TRUE
  ))
  first <- c("trait", "class", "effect", "p_value", "p_adjusted")
  columns <- setdiff(names(tests), names(run$values$x$classes))
  save_table(run, "trait-tests", "Every class, tested against each trait.",
             as.data.frame(tests)[order(tests$p_value), union(first, columns)])
  by_trait <- split(as.data.frame(tests), factor(tests$trait, unique(tests$trait)))
  shown <- unique(tests$class[order(tests$p_value)])
  run_code(run, bquote(trait_top <- .(utils::head(shown, heat_map_limits[["classes"]]))))
  list(
    findings = trait_findings(run, by_trait),
    cautions = if (!has_tree) {
      "Without a tree, related genomes count as independent evidence for a trait, so many
       of its classes may only mark a lineage."
    },
    methods = traits_methods(has_tree),
    content = list(
      profiles_figure(
        run, "The classes that go best with a trait, whether significant or not.",
        classes = quote(trait_top), sort = TRUE, name = "traits",
        height = min(10, 4 + 0.15 * nrow(run$values$x))
      ),
      page_table("trait-tests")
    )
  )
}

#' @inheritParams run_code
#' @param by_trait Named list of data frames: each trait's tests, the best first.
#' @return Character vector of prose: a finding for each trait with hits, and one for the
#'   rest.
#' @noRd
trait_findings <- function(run, by_trait) {
  best <- do.call(rbind, lapply(by_trait, utils::head, 1))
  has_hits <- best$p_adjusted <= report_level
  quoted <- paste0("\"", verbatim(names(by_trait)), "\"")
  found <- Map(function(tests, trait) {
    hits <- tests[tests$p_adjusted <= report_level, ]
    # The column of modules is the last, and is renamed if the metadata has one too.
    sets <- length(unique(hits[[ncol(hits)]]))
    paste0(
      counted(nrow(hits), "class goes", "classes go"), " with the trait ", trait,
      if (sets < nrow(hits)) {
        paste(", in", counted(sets, "set"), "of classes that travel together")
      }, ". The clearest is ", described_classes(run, hits$class[1]), "."
    )
  }, by_trait[has_hits], quoted[has_hits])
  nearest <- which(!has_hits)[which.min(best$p_value[!has_hits])]
  c(unlist(found, use.names = FALSE), if (length(nearest) > 0) {
    paste0(
      "No class goes significantly with ", listed(quoted[!has_hits], 8),
      ". The nearest are ",
      listed(described_classes(run, utils::head(by_trait[[nearest]]$class, 5))), ", for ",
      quoted[nearest], ". The first has an adjusted p-value of ",
      signif(best$p_adjusted[nearest], 2), "."
    )
  })
}

#' @inheritParams links_methods
#' @return String.
#' @noRd
traits_methods <- function(has_tree) {
  paste(
    "For each trait, log(1 + count) of each class was regressed on the trait and on",
    if (has_tree) {
      "genome size, by generalised least squares for Brownian motion on the tree plus
       noise at the tips. The null came from traits simulated on the tree, and a p-value
       is the geometric mean of those against the class's own null and against that of
       all classes."
    } else {
      "genome size. The null came from shuffling the trait."
    }
  )
}
