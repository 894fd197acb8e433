// Shows the rows of the branch that is clicked in the tree, or picked from the list.
(() => {
  const list = document.getElementById("branch");
  if (!list) return;
  const branches = document.querySelectorAll(".branch");

  function describe() {
    document.getElementById("branch-summary").textContent =
      list.selectedOptions[0].dataset.summary;
  }

  function show(node) {
    list.value = node;
    describe();
    for (const branch of branches) {
      branch.setAttribute("aria-pressed", branch.dataset.node === node);
    }
    for (const table of document.querySelectorAll("#branch-terms, #branch-classes")) {
      if (window.Reactable) {
        Reactable.setFilter(table.id, "node", node ? Number(node) : undefined);
        Reactable.toggleHideColumn(table.id, "branch", node !== "");
      }
      for (const row of table.querySelectorAll("tr[data-node]")) {
        row.hidden = node !== "" && row.dataset.node !== node;
      }
    }
  }

  function choose(branch) {
    show(branch.dataset.node);
    document.getElementById("branch-summary").scrollIntoView({ block: "nearest" });
  }

  list.addEventListener("change", () => show(list.value));
  for (const branch of branches) {
    branch.addEventListener("click", () => choose(branch));
    branch.addEventListener("keydown", (event) => {
      if (event.key !== "Enter" && event.key !== " ") return;
      event.preventDefault();
      choose(branch);
    });
  }
  describe();
})();
