// Hold model on ns-3's kernel: each event schedules one successor an exponential delay ahead.
// usage: ns3-hold SCHEDULER PENDING HOLDS    (SCHEDULER: Map, Heap, Calendar, PriorityQueue, List)
#include <ns3/core-module.h>

#include <chrono>
#include <cstdio>
#include <random>
#include <vector>

using namespace ns3;

static std::vector<Time> delays;  // drawn beforehand, so the generator is not timed
static size_t next_delay;
static long remaining;

static Time draw() { return delays[next_delay++ & (delays.size() - 1)]; }

static void hold() {
    if (--remaining == 0) Simulator::Stop();
    Simulator::Schedule(draw(), &hold);
}

int main(int argc, char** argv) {
    if (argc != 4) return std::fputs("usage: ns3-hold SCHEDULER PENDING HOLDS\n", stderr), 2;
    const long pending = std::atol(argv[2]), holds = std::atol(argv[3]);
    Simulator::SetScheduler(ObjectFactory("ns3::" + std::string(argv[1]) + "Scheduler"));
    Simulator::Run();  // ns-3 tracks every Time object until its first run
    std::mt19937_64 random(1);
    std::exponential_distribution<double> exponential(1.0);
    for (int i = 0; i < 1 << 20; i++) delays.push_back(Seconds(exponential(random)));
    for (long i = 0; i < pending; i++) Simulator::Schedule(draw(), &hold);
    remaining = holds;
    const auto start = std::chrono::steady_clock::now();
    Simulator::Run();
    const std::chrono::duration<double, std::nano> spent = std::chrono::steady_clock::now() - start;
    std::printf("%s pending=%ld ns_per_hold=%.1f time=%g\n", argv[1], pending, spent.count() / holds,
                Simulator::Now().GetSeconds());
}
