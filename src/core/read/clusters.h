// Files that give a cluster and then its members, rewritten with a line for
// each member: its cluster, its name and its length, between tabs.
#pragma once

#include <string>
#include <string_view>

#include "core/read/scanner.h"
#include "core/read/text.h"

namespace domainome {

struct MemberLines {
  std::string text;
  Count fault = 0;  // the first line that does not fit; 0 for none
  bool is_cut_off = false;

  void add(std::string_view cluster, std::string_view member,
           std::string_view size) {
    text.append(cluster).append("\t").append(member).append("\t");
    text.append(size).append("\n");
  }
};

// OrthoMCL: "group1: a|p b|q", or "ORTHOMCL0(2 genes,2 taxa): p(a) q(b)".
inline bool add_group(std::string_view line, MemberLines& members) {
  const std::size_t colon = line.find(':');
  if (colon == std::string_view::npos || colon == 0) return false;
  const std::string_view name = line.substr(0, line.find_first_of("(:"));
  split(line.substr(colon + 1), " \t",
        [&](std::string_view member) { members.add(name, member, ""); });
  return true;
}

// CD-HIT: "0  518aa, >p... at 98%", under ">Cluster 0".
inline bool add_cluster_member(std::string_view line, std::string_view cluster,
                               MemberLines& members) {
  const std::size_t name = line.find('>');
  const std::size_t dots = line.rfind("...");
  if (cluster.empty() || dots == std::string_view::npos || name >= dots ||
      !(ends_with(line, "*") || ends_with(line, "%"))) {
    return false;
  }
  std::string_view size = line;
  take_digits(size);
  take_while(size, [](char c) { return !is_digit(c); });
  members.add(cluster, line.substr(name + 1, dots - name - 1),
              size.substr(0, size.find_first_not_of("0123456789")));
  return true;
}

inline MemberLines list_members(Scanner& scanner, bool is_cd_hit) {
  MemberLines members;
  std::string_view cluster;
  bool is_whole = true;  // has the cluster had its representative?
  while (!scanner.done() && members.fault == 0) {
    const Count number = scanner.line();
    std::string_view line = scanner.whole_line();
    // A spreadsheet pads lines and puts quotes around them.
    take_while(line, [](char c) { return c == ' ' || c == '\t' || c == '"'; });
    line = line.substr(0, line.find_last_not_of(" \t\",;") + 1);
    if (line.empty() || line[0] == '#') continue;
    if (is_cd_hit && take_one(line, ">")) {
      cluster = line;
      is_whole = false;
    } else if (!(is_cd_hit ? add_cluster_member(line, cluster, members)
                           : add_group(line, members))) {
      members.fault = number;
    }
    is_whole = is_whole || ends_with(line, "*");
  }
  members.is_cut_off = scanner.done() && (members.fault > 0 || !is_whole);
  return members;
}

}  // namespace domainome
