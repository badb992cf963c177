// Emitted jumps and distances beside pcg-cpp's, on 64 bits. Each result feeds the next question.
#include <algorithm>
#include <chrono>
#include <cstdio>
#include <pcg_random.hpp>
#include <vector>

#include "cubic.c"
#include "line.c"

// Opens pcg32's own jump and distance on bare states.
struct Peer : pcg32 {
    static uint64_t jump(uint64_t x, uint64_t n) { return advance(x, n, multiplier(), INCREMENT); }
    static uint64_t steps(uint64_t x, uint64_t y) { return distance(x, y, multiplier(), INCREMENT); }
    static constexpr uint64_t INCREMENT = 1442695040888963407u;
};

static std::vector<uint64_t> inputs(4096);
static volatile uint64_t sink;

template <class Question> double turn(Question question) {
    auto start = std::chrono::steady_clock::now();
    uint64_t x = 1;
    for (uint64_t input : inputs) x = question(x, input);
    sink = x;
    std::chrono::duration<double, std::nano> taken = std::chrono::steady_clock::now() - start;
    return taken.count() / inputs.size();
}

// The two sides take turns, and each one's time is its median.
template <class Ours, class Theirs> void compare(const char *name, Ours ours, Theirs theirs) {
    const int TURNS = 101;
    double own[TURNS], peer[TURNS];
    for (int i = 0; i < TURNS; i++) own[i] = turn(ours), peer[i] = turn(theirs);
    std::sort(own, own + TURNS);
    std::sort(peer, peer + TURNS);
    double a = own[TURNS / 2], b = peer[TURNS / 2];
    std::printf("| %s | %.0f ns | pcg-cpp | %.0f ns | %.1f |\n", name, a, b, b / a);
}

template <int (*distance)(uint64_t, uint64_t, uint64_t *)> uint64_t steps(uint64_t x, uint64_t y) {
    uint64_t count = 0;
    distance(x, y, &count);
    return count;
}

int main() {
    pcg64 random(1);
    for (uint64_t &input : inputs) {
        input = random();
        if (line_jump(7, input) != Peer::jump(7, input)) return 1;
        if (steps<line_distance>(7, input) != Peer::steps(7, input)) return 1;
    }
    compare("Jump, degree 1", line_jump, Peer::jump);
    compare("Jump, cubic", cubic_jump, Peer::jump);
    compare("Distance, degree 1", steps<line_distance>, Peer::steps);
    compare("Distance, cubic", steps<cubic_distance>, Peer::steps);
}
