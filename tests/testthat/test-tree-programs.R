newick_in <- function(...) ape::write.tree(suppressMessages(read_tree(...)))

test_that("r8s's dated tree is read, and its others on request", {
  r8s_output <- function(...) {
    trees <- c(...)
    fixture(c(
      "Reading tree demo", "(This may not be a good idea; it's rounded.)",
      sprintf(
        "[Printing tree 1]\n\n[%s DESCRIPTION of tree demo]\n\ntree demo = %s",
        names(trees), trees
      ),
      "[NODE INFORMATION of tree demo]", "node 2 (a) age= 0 | anc 1 () age= 10"
    ))
  }
  dated <- "((a:10,b:10):20,c:30)root;"
  rates <- "((a:0.3,b:0.4):0.2,c:0.3)root;"
  path <- r8s_output(RATO = rates, TREE = dated, PHYLO = "((a:3,b:4):4,c:9)root;")
  expect_message(read_tree(path), "tree 2 of 3.*times")
  expect_identical(newick_in(path), dated)
  expect_identical(newick_in(path, 3), "((a:3,b:4):4,c:9)root;")
  expect_warning(expect_identical(newick_in(path, 1), rates), "rates")
  expect_warning(read_tree(r8s_output(RATO = rates)), "rates")
  expect_refusal(read_tree(path, 4), "holds 3 trees")
  expect_refusal(
    read_tree(r8s_output(RATO = rates, TREE = dated, TREE = dated)),
    "2 dated trees: numbers 2 and 3.*index = 2"
  )
  expect_refusal(read_tree(r8s_output()), "describe plot=chrono_description")
  expect_refusal(newick_in(r8s_output(TREE = "((a:1,b:x):1,c:2);")), "line 7.*\"x\"")
})

test_that("CAFE's folder gives the tree that CAFE was given", {
  given <- "((a:1,b:1):2,c:3);"
  asr <- function(last) {
    tree <- sprintf("((a<1>*_3:1,b<2>_1:1)<5>_1:2,c<3>_0:%d)<4>_1;", last)
    c("#nexus", "BEGIN TREES;", paste0("  TREE OG", 1:2, " = ", tree), "END;")
  }
  run <- fixture_folder(list(
    "results/Base_asr.tre" = asr(3), "results/Gamma_asr.tre" = asr(3),
    "results/Base_count.tab" = "FamilyID"
  ))
  expect_identical(newick_in(run), given)
  expect_identical(newick_in(file.path(run, "results")), given)
  writeLines(asr(4), file.path(run, "results", "Gamma_asr.tre"))
  expect_refusal(read_tree(run), "different trees.*Gamma_asr")

  report <- c(
    "Tree:((a:1,b:1):2,c:3)", "Lambda:\t0.002", "Lambda tree:\t((1,1)1,1)",
    "# IDs of nodes:((a<0>,b<2>)<1>,c<4>)<3>", "OG1\t((a_3:1,b_1:1)_1:2,c_0:3)_1\t0.5"
  )
  for (eol in c("\n", "\r\n", "\r")) {
    expect_identical(newick_in(dirname(fixture(report, "run.cafe", eol))), given)
  }
})

test_that("OrthoFinder's tree is found from either folder of orthogroups", {
  given <- "((a:1,b:1)N1:1,c:2)N0;"
  run <- fixture_folder(list(
    "Species_Tree/SpeciesTree_rooted_node_labels.txt" = given, "Other/a.txt" = "",
    "Orthogroups/a.tsv" = "", "Phylogenetic_Hierarchical_Orthogroups/N0.tsv" = ""
  ))
  expect_identical(newick_in(file.path(run, "Orthogroups/")), given)
  expect_refusal(read_tree(file.path(run, "Other")), "neither OrthoFinder's")
  withr::local_dir(file.path(run, "Phylogenetic_Hierarchical_Orthogroups"))
  expect_identical(newick_in("."), given)
})
