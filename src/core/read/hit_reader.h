#pragma once

#include <algorithm>
#include <set>
#include <string>
#include <vector>

#include "core/read/dictionary.h"
#include "core/read/hit_lines.h"
#include "core/read/isoforms.h"

namespace domainome {

// One database's classes in a file: a row for each class, in order of name, or
// for each hit. Texts are numbers in a TextPool.
struct HitTable {
  int database = 0;
  std::vector<int> name, description;
  std::vector<int> count, line, protein;
  Count unclassed = 0;  // lines without a class
};

struct FileHits {
  Surroundings surroundings;
  std::vector<HitTable> tables;  // of each database that has a hit
  std::vector<int> protein, genome;
  std::vector<double> protein_length;
  Count lines = 0, repeats = 0, conflicts = 0, copies = 0, overlapping = 0;
  Count pieces = 0;
  std::set<int> releases;
  Isoforms isoforms;
  bool is_ascii = true;  // are all its texts?
};

// The one reader of annotation files: from lines to proteins and their classes.
class HitReader {
 public:
  HitReader(std::string_view text, const HitLayout& layout,
            const std::function<void()>& poll)
      : layout_(layout), lines_(text, layout, poll) {
    while (lines_.next()) read_line(lines_.record());
    if (layout.overlaps != Overlaps::allowed) drop_overlaps(poll);
  }

  FileHits result(TextPool& pool) {
    file_.surroundings = lines_.surroundings();
    file_.isoforms = find_isoforms(proteins_);
    for (std::size_t i = 0; i < databases_.size(); ++i) {
      if (databases_[i].offered) file_.tables.push_back(table(i, pool));
    }
    if (layout_.by_protein) {
      Record names;
      Record genomes;
      for (int i = 0; i < proteins_.size(); ++i) {
        names.push_back(proteins_[i]);
        genomes.push_back(about_[as_index(i)].genome);
        file_.protein_length.push_back(about_[as_index(i)].length);
      }
      file_.protein = share(names, pool);
      file_.genome = share(genomes, pool);
    }
    return std::move(file_);
  }

 private:
  struct Database {
    std::string_view name;
    std::string key;
    const Pieces* pieces = nullptr;
    bool wanted = false, offered = false;
    Count unclassed = 0;
  };
  struct Protein {
    std::string_view genome;
    double length;
    std::uint64_t classes;  // a hash of its first line's
  };
  struct Class {
    std::size_t database;
    std::string_view description;
    Count line;
  };
  struct Hit {
    int protein, group;
  };

  void read_line(const Record& record) {
    ++file_.lines;
    const bool is_new = find_protein(record);
    if (layout_.repeats == Repeats::protein &&
        repeats_protein(record, is_new)) {
      return;
    }
    bool is_checked = layout_.repeats == Repeats::protein ||
                      layout_.repeats == Repeats::never;
    for (const ClassRule& rule : layout_.rules) {
      const std::size_t at = find_database(
          rule.database.empty() ? layout_.database.in(record) : rule.database);
      Database& database = databases_[at];
      if (!database.wanted) {
        database.offered = database.offered || rule.finds_any(record);
        continue;
      }
      if (!std::exchange(is_checked, true) && repeats_hit(record, at)) return;
      if (rule.apply(record, [&](Group group) { add(record, at, group); })) {
        database.offered = true;
      } else {
        ++database.unclassed;
      }
    }
  }

  // Sets `protein_`, and says whether it is new.
  bool find_protein(const Record& record) {
    const std::string_view name = layout_.protein.in(record);
    const std::string_view genome = layout_.genome.in(record);
    if (protein_ >= 0 && name == proteins_[protein_] &&
        genome == about_[as_index(protein_)].genome) {
      return false;
    }
    ++run_;
    protein_ = proteins_.id(name, hash_text(genome, 0));
    if (protein_ < length(about_)) return false;
    about_.push_back({genome, to_number(layout_.length.in(record)), 0});
    return true;
  }

  std::size_t find_database(std::string_view name) {
    const int spelling = spellings_.id(name);
    if (spelling == length(spelt_)) {
      const std::string key = database_key(name);
      std::size_t at = 0;
      while (at < databases_.size() && databases_[at].key != key) ++at;
      if (at == databases_.size()) add_database(name, key);
      spelt_.push_back(at);
    }
    return spelt_[as_index(spelling)];
  }

  void add_database(std::string_view name, const std::string& key) {
    Database& added = databases_.emplace_back(Database{name, key});
    const auto& wanted = layout_.wanted;
    added.wanted = std::count(wanted.begin(), wanted.end(), key) > 0;
    for (const Pieces& pieces : layout_.pieces) {
      if (pieces.database == key) added.pieces = &pieces;
    }
  }

  std::uint64_t hash_classes(const Record& record, std::uint64_t hash) const {
    for (const ClassRule& rule : layout_.rules) {
      rule.apply(record,
                 [&](Group group) { hash = hash_text(group.name, hash); });
    }
    return hash;
  }

  bool repeats_protein(const Record& record, bool is_new) {
    std::uint64_t& first = about_[as_index(protein_)].classes;
    const std::uint64_t classes = hash_classes(record, 0);
    if (is_new) {
      first = classes;
      return false;
    }
    ++file_.repeats;
    if (classes != first) ++file_.conflicts;
    return true;
  }

  // Lines are told apart by 64 bits of hash, beside their protein's name.
  bool repeats_hit(const Record& record, std::size_t database) {
    std::uint64_t hash = stir(stir(1, as_index(protein_)), database);
    if (layout_.repeats == Repeats::apart) {
      for (const std::string_view cell : record) hash = hash_text(cell, hash);
    } else {
      hash = hash_classes(record, hash);
      for (const Field& field : layout_.identity) {
        hash = hash_text(field.in(record), hash);
      }
    }
    const int id = seen_.id(proteins_[protein_], hash);
    if (id == length(first_run_)) {
      first_run_.push_back(run_);
      return false;
    }
    const bool is_copy =
        layout_.repeats == Repeats::apart && first_run_[as_index(id)] == run_;
    ++(is_copy ? file_.copies : file_.repeats);
    return !is_copy;
  }

  // Whether a hit is a further piece of a match. A subfamily, as in
  // PTHR10000:SF2, is a piece of its family, and takes that name.
  bool is_further_piece(const Record& record, std::size_t database,
                        Group& group) {
    const Pieces* pieces = databases_[database].pieces;
    if (pieces == nullptr || !passes_all(pieces->when, record)) return false;
    group.name = group.name.substr(0, group.name.find(':'));
    const Count known = matches_.size();
    const std::uint64_t owner = stir(stir(1, as_index(protein_)), database);
    return matches_.id(group.name, hash_text(pieces->same.in(record), owner)) <
           known;
  }

  void add(const Record& record, std::size_t database, Group group) {
    if (is_further_piece(record, database, group)) {
      ++file_.pieces;
      return;
    }
    if (group.release > 0) file_.releases.insert(group.release);
    const int id = names_.id(group.name, database);
    if (id == length(classes_)) {
      classes_.push_back(
          {database, layout_.description.in(record), lines_.line()});
    }
    hits_.push_back({protein_, id});
    if (layout_.overlaps == Overlaps::allowed) return;
    const auto number = [&](const Field& field) {
      return to_number(field.in(record));
    };
    const std::string_view clan = layout_.clan.in(record);
    alignments_.push_back(
        {protein_, starts_with(clan, "CL") ? clans_.id(clan) : -1,
         number(layout_.start), number(layout_.end),
         number(layout_.model_end) - number(layout_.model_start) + 1,
         number(layout_.evalue), number(layout_.score)});
  }

  void drop_overlaps(const std::function<void()>& poll) {
    const auto stands = standing_hits(alignments_, layout_.overlaps, poll);
    std::size_t kept = 0;
    for (std::size_t i = 0; i < stands.size(); ++i) {
      if (stands[i]) hits_[kept++] = hits_[i];
    }
    file_.overlapping = length(hits_) - static_cast<Count>(kept);
    hits_.resize(kept);
  }

  HitTable table(std::size_t database, TextPool& pool) {
    HitTable table;
    table.database = share({databases_[database].name}, pool)[0];
    table.unclassed = databases_[database].unclassed;
    std::vector<int> rows;
    std::vector<int> counts(classes_.size());
    for (const Hit hit : hits_) {
      if (classes_[as_index(hit.group)].database != database) continue;
      if (counts[as_index(hit.group)]++ == 0 || layout_.by_protein) {
        rows.push_back(hit.group);
      }
      if (layout_.by_protein) table.protein.push_back(hit.protein + 1);
    }
    if (!layout_.by_protein) {
      std::sort(rows.begin(), rows.end(),
                [&](int a, int b) { return names_[a] < names_[b]; });
    }
    Record names;
    Record descriptions;
    for (const int row : rows) {
      names.push_back(names_[row]);
      descriptions.push_back(classes_[as_index(row)].description);
      table.line.push_back(static_cast<int>(classes_[as_index(row)].line));
      table.count.push_back(layout_.by_protein ? 1 : counts[as_index(row)]);
    }
    table.name = share(names, pool);
    if (layout_.description.exists())
      table.description = share(descriptions, pool);
    return table;
  }

  std::vector<int> share(const Record& texts, TextPool& pool) {
    unsigned bits = 0;
    for (const std::string_view text : texts) {
      for (const char c : text) bits |= static_cast<unsigned char>(c);
    }
    file_.is_ascii = file_.is_ascii && bits < 128;
    return pool.ids(texts);
  }

  const HitLayout& layout_;
  HitLines lines_;
  FileHits file_;
  // Each dictionary numbers the entries of the vector after it.
  Dictionary proteins_;
  std::vector<Protein> about_;
  Dictionary spellings_;
  std::vector<std::size_t> spelt_;
  Dictionary names_;
  std::vector<Class> classes_;
  Dictionary seen_;
  std::vector<Count> first_run_;
  Dictionary clans_, matches_;
  std::vector<Database> databases_;
  std::vector<Hit> hits_;
  std::vector<Alignment> alignments_;
  int protein_ = -1;  // of the current line
  Count run_ = 0;     // of lines with one protein
};

}  // namespace domainome
