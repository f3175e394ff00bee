// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_BENCHMARK_CPU_TIME_H
#define CDN_BENCHMARK_CPU_TIME_H

#include <ctime>

template <typename Work>
double
CpuSecondsOf(Work work)
{
    const std::clock_t start = std::clock();
    work();
    return static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
}

#endif // CDN_BENCHMARK_CPU_TIME_H
