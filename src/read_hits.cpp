#include "core/read/clusters.h"
#include "core/read/file.h"
#include "core/read/hit_reader.h"
#include "read_glue.h"

using namespace domainome;

namespace {

template <class Choice>
Choice choice_field(const Rcpp::List& list, const char* name) {
  return static_cast<Choice>(count_field(list, name) - 1);
}

Field as_field(const Rcpp::List& field) {
  return {count_field(field, "at") - 1, choice_field<FieldKind>(field, "kind"),
          text_field(field, "key")};
}

template <class Convert>
auto each_of(const Rcpp::List& items, Convert convert) {
  std::vector<decltype(convert(items))> all;
  for (const Rcpp::List item : items) all.push_back(convert(item));
  return all;
}

CellRule as_cell_rule(const Rcpp::List& cell) {
  return {as_field(cell["field"]),       text_field(cell, "separators"),
          text_field(cell, "cut"),       texts_field(cell, "markers"),
          flag_field(cell, "versioned"), flag_field(cell, "root"),
          flag_field(cell, "onward"),    flag_field(cell, "ranged")};
}

ClassRule as_rule(const Rcpp::List& rule) {
  return {text_field(rule, "database"), each_of(rule["cells"], as_cell_rule)};
}

Filter as_filter(const Rcpp::List& keep) {
  return {as_field(keep["field"]),    texts_field(keep, "words"),
          flag_field(keep, "wanted"), flag_field(keep, "within"),
          real_field(keep, "least"),  real_field(keep, "most")};
}

Pieces as_pieces(const Rcpp::List& pieces) {
  return {text_field(pieces, "database"), as_field(pieces["same"]),
          each_of(pieces["when"], as_filter)};
}

HitLayout as_layout(const Rcpp::List& from) {
  const Rcpp::List fields = from["fields"];
  const auto role = [&](const char* name) {
    return fields.containsElementNamed(name) ? as_field(fields[name]) : Field{};
  };
  HitLayout layout;
  layout.dialect = as_dialect(from["dialect"]);
  layout.header = texts_field(from, "header");
  layout.least = count_field(from, "least");
  layout.most = count_field(from, "most");
  layout.ragged = flag_field(from, "ragged");
  layout.dashes = flag_field(from, "dashes");
  layout.sequences = flag_field(from, "sequences");
  layout.checked = each_of(from["checked"], as_field);
  layout.identity = each_of(from["identity"], as_field);
  layout.protein = role("protein");
  layout.genome = role("genome");
  layout.database = role("database");
  layout.description = role("description");
  layout.length = role("length");
  layout.start = role("start");
  layout.end = role("end");
  layout.model_start = role("model_start");
  layout.model_end = role("model_end");
  layout.evalue = role("rank_evalue");
  layout.score = role("score");
  layout.clan = role("clan");
  layout.filters = each_of(from["keep"], as_filter);
  layout.pieces = each_of(from["pieces"], as_pieces);
  layout.rules = each_of(from["classes"], as_rule);
  layout.wanted = texts_field(from, "wanted");
  layout.signs = texts_field(from, "signs");
  layout.repeats = choice_field<Repeats>(from, "repeats");
  layout.overlaps = choice_field<Overlaps>(from, "overlaps");
  layout.by_protein = flag_field(from, "by_protein");
  return layout;
}

Rcpp::CharacterVector pick(const Rcpp::CharacterVector& pool,
                           const std::vector<int>& ids) {
  Rcpp::CharacterVector picked(length(ids));
  Count at = 0;
  for (const int id : ids) SET_STRING_ELT(picked, at++, STRING_ELT(pool, id));
  return picked;
}

Rcpp::List as_line_fault(const std::optional<LineFault>& fault) {
  if (!fault) return {};
  return Rcpp::List::create(Rcpp::Named("line") = as_real(fault->line),
                            Rcpp::Named("field") = as_real(fault->field + 1),
                            Rcpp::Named("is_short") = fault->is_short,
                            Rcpp::Named("is_last") = fault->is_last,
                            Rcpp::Named("text") = as_string(fault->text));
}

Rcpp::List as_hits(const FileHits& file, const Rcpp::CharacterVector& pool) {
  using Rcpp::Named;
  Rcpp::List tables(length(file.tables));
  std::vector<int> databases;
  for (const HitTable& table : file.tables) {
    tables[length(databases)] = Rcpp::List::create(
        Named("class") = pick(pool, table.name),
        Named("description") = pick(pool, table.description),
        Named("count") = table.count, Named("line") = table.line,
        Named("protein") = table.protein,
        Named("unclassed") = as_real(table.unclassed));
    databases.emplace_back(table.database);
  }
  tables.names() = pick(pool, databases);
  const Surroundings& around = file.surroundings;
  return Rcpp::List::create(
      Named("tables") = tables, Named("fault") = as_line_fault(around.fault),
      Named("protein") = pick(pool, file.protein),
      Named("genome") = pick(pool, file.genome),
      Named("length") = file.protein_length,
      Named("has_header") = around.has_header, Named("signs") = around.signs,
      Named("lines") = as_real(file.lines),
      Named("titles") = as_real(around.titles),
      Named("filtered") = as_reals(around.filtered),
      Named("marked") = as_real(around.marked),
      Named("repeats") = as_real(file.repeats),
      Named("conflicts") = as_real(file.conflicts),
      Named("copies") = as_real(file.copies),
      Named("overlapping") = as_real(file.overlapping),
      Named("pieces") = as_real(file.pieces),
      Named("releases") =
          std::vector<int>(file.releases.begin(), file.releases.end()),
      Named("isoforms") = as_real(file.isoforms.count),
      Named("isoform") =
          as_strings(Record{file.isoforms.example, file.isoforms.marker}),
      Named("is_ascii") = file.is_ascii);
}

}  // namespace

// Whether any line near the top of a file is a hit.
// [[Rcpp::export(rng = false)]]
bool cpp_has_hit(const Rcpp::RawVector& bytes, const Rcpp::List& from) {
  const HitLayout layout = as_layout(from);
  Scanner scanner(as_text(bytes).substr(0, 1U << 17U), layout.dialect, [] {});
  Record record;
  while (!scanner.done()) {
    if (scanner.read(record) && layout.is_hit(record)) return true;
  }
  return false;
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_read_hits(const Rcpp::RawVector& bytes, const Rcpp::List& from) {
  const HitLayout layout = as_layout(from);
  TextPool pool;
  const FileHits file =
      HitReader(as_text(bytes), layout, [] { check_interrupt(); }).result(pool);
  return as_hits(file, as_strings(pool.texts()));
}

// Reads files on threads. One that is not sound text, plain or gzip, gives
// NULL.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_read_hit_files(const std::vector<std::string>& paths,
                              const Rcpp::List& from, double max_file,
                              double max_line, int threads,
                              const Rcpp::Function& progress) {
  const HitLayout layout = as_layout(from);
  const auto most = static_cast<std::size_t>(max_file);
  const auto longest = static_cast<std::size_t>(std::min(max_line, max_file));
  TextPool pool;
  std::vector<std::optional<FileHits>> files(paths.size());
  run_tasks(
      length(paths), threads, as_report(progress),
      [&](TaskQueue& queue, Pulse& pulse) {
        FileBuffer buffer;
        const std::function<void()> poll = [&] { pulse.spend(Pulse::period); };
        queue.drain(pulse, [&](Count i) {
          const auto text = buffer.read(paths[as_index(i)], most, poll);
          if (!text) return;
          const TextFaults faults = check_text(*text, longest);
          if (faults.nul_line > 0 || faults.long_line > 0) return;
          files[as_index(i)] = HitReader(*text, layout, poll).result(pool);
        });
      });
  const Rcpp::CharacterVector strings = as_strings(pool.texts());
  Rcpp::List results(length(files));
  interruptible_for(length(files), [&](Count i) {
    const auto file = std::move(files[as_index(i)]);
    if (file) results[i] = as_hits(*file, strings);
  });
  return results;
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_list_members(const Rcpp::RawVector& bytes, bool is_cd_hit) {
  Scanner scanner(as_text(bytes), {}, [] { check_interrupt(); });
  const MemberLines members = list_members(scanner, is_cd_hit);
  return Rcpp::List::create(Rcpp::Named("bytes") = as_bytes(members.text),
                            Rcpp::Named("fault") = as_real(members.fault),
                            Rcpp::Named("is_cut_off") = members.is_cut_off);
}
