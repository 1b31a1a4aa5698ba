// Reads a count of states and then arcs as `from to numerator denominator`.
// Prints Boost's maximum cycle ratio, and the median seconds of three runs.
#include <algorithm>
#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/howard_cycle_ratio.hpp>
#include <chrono>
#include <cstdio>

struct Costs {
    double alg, opt;
};
using Graph = boost::adjacency_list<boost::vecS, boost::vecS, boost::directedS, boost::no_property, Costs>;

int main() {
    size_t states, from, to;
    if (std::scanf("%zu", &states) != 1) return 2;
    Graph graph(states);
    for (Costs costs; std::scanf("%zu %zu %lf %lf", &from, &to, &costs.alg, &costs.opt) == 4;) {
        boost::add_edge(from, to, costs, graph);
    }
    double ratio = 0, seconds[3];
    for (double& taken : seconds) {
        auto began = std::chrono::steady_clock::now();
        ratio = boost::maximum_cycle_ratio(graph, boost::get(boost::vertex_index, graph),
                                           boost::get(&Costs::alg, graph), boost::get(&Costs::opt, graph));
        taken = std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count();
    }
    std::sort(seconds, seconds + 3);
    std::printf("[%.12g, %.6f]\n", ratio, seconds[1]);
}
