// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-packet-checks.h"

#include "ns3/cdn-process.h"
#include "ns3/cdn-recorder.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <array>
#include <cerrno>
#include <cmath>
#include <csignal>
#include <cstdio>
#include <fcntl.h>
#include <map>
#include <numeric>
#include <poll.h>
#include <system_error>
#include <unistd.h>

namespace ns3::cdn
{

namespace
{

/// The flow model's errors stay below these where it was compared with packets.
constexpr double USUAL_MEAN_ERROR = 0.1;
constexpr double USUAL_P95_ERROR = 0.2;

/// Where this process is in each file that it reads. A copy that reads on in a log moves it too.
std::map<int, off_t>
ReadingPositions()
{
    std::map<int, off_t> positions;
    for (int file = 0; file < std::min(sysconf(_SC_OPEN_MAX), 65536L); ++file)
    {
        if ((fcntl(file, F_GETFL) & O_ACCMODE) == O_RDONLY)
        {
            positions[file] = lseek(file, 0, SEEK_CUR);
        }
    }
    return positions;
}

/// All that a child writes to the pipe, if it then ends well. It is killed once `stop` is true.
std::optional<std::vector<double>>
NumbersFromChild(pid_t child, int pipe, const std::function<bool()>& stop)
{
    constexpr int WAIT_MS = 100;
    std::string bytes;
    for (ssize_t count = -1; count != 0;)
    {
        if (stop())
        {
            kill(child, SIGKILL);
        }
        std::array<char, 4096> buffer{};
        pollfd waiting{pipe, POLLIN, 0};
        count = poll(&waiting, 1, WAIT_MS) > 0 ? read(pipe, buffer.data(), buffer.size()) : -1;
        bytes.append(buffer.data(), std::max<ssize_t>(count, 0));
    }
    std::vector<double> numbers(bytes.size() / sizeof(double));
    std::copy_n(bytes.data(),
                numbers.size() * sizeof(double),
                reinterpret_cast<char*>(numbers.data()));
    return WaitForChild(child) == 0 ? std::optional(numbers) : std::nullopt;
}

/// The mean and the 95th percentile, which are NaN without times.
std::pair<double, double>
MeanAndP95(std::vector<double> times)
{
    if (times.empty())
    {
        return {NAN, NAN};
    }
    std::sort(times.begin(), times.end());
    const double rank = 0.95 * static_cast<double>(times.size() - 1);
    const double below = times[static_cast<std::size_t>(rank)];
    const double above = times[static_cast<std::size_t>(std::ceil(rank))];
    return {std::accumulate(times.begin(), times.end(), 0.0) / static_cast<double>(times.size()),
            below + (above - below) * (rank - std::floor(rank))};
}

/// Adds to a record how the two levels compare.
Value
WithErrors(Value record, const std::vector<double>& flows, const std::vector<double>& packets)
{
    const auto [flowMean, flowP95] = MeanAndP95(flows);
    const auto [packetMean, packetP95] = MeanAndP95(packets);
    return record.Set("flow_ok", flows.size())
        .Set("packet_ok", packets.size())
        .Set("flow_mean_s", flowMean)
        .Set("packet_mean_s", packetMean)
        .Set("error", flowMean / packetMean - 1)
        .Set("flow_p95_s", flowP95)
        .Set("packet_p95_s", packetP95)
        .Set("p95_error", flowP95 / packetP95 - 1);
}

} // namespace

PacketChecks::PacketChecks(const std::vector<Stretch>& windows,
                           FlowHelper flows,
                           WorkloadPlayer& player,
                           Recorder& recorder,
                           std::function<bool()> stopRequested)
    : m_flows(std::move(flows)),
      m_player(player),
      m_recorder(recorder),
      m_stopRequested(std::move(stopRequested))
{
    for (const Stretch& window : windows)
    {
        m_windows.push_back({window, 0, {}, {}});
    }
    player.WhenStarted([this] {
        for (Window& window : m_windows)
        {
            Simulator::Schedule(window.packetsFrom, [this, &window] { Fork(window); });
        }
    });
    player.WhenRequestDone([this](const RequestRecord& record) { Note(record); });
}

PacketChecks::~PacketChecks()
{
    if (m_copyFor != nullptr)
    {
        _exit(EXIT_FAILURE);
    }
}

void
PacketChecks::Fork(Window& window)
{
    if (m_copyFor != nullptr || m_stopRequested())
    {
        return;
    }
    const std::map<int, off_t> positions = ReadingPositions();
    std::array<int, 2> ends{};
    if (pipe(ends.data()) != 0)
    {
        throw std::system_error(errno, std::generic_category(), "cannot make a pipe");
    }
    const pid_t child = ForkChild();
    if (child == 0)
    {
        m_copyFor = &window;
        m_pipe = ends[1];
        m_recorder.SetMuted(true);
        m_flows.UsePackets();
        return;
    }
    close(ends[1]);
    window.withPackets = NumbersFromChild(child, ends[0], m_stopRequested);
    close(ends[0]);
    for (const auto& [file, position] : positions)
    {
        lseek(file, position, SEEK_SET);
    }
}

void
PacketChecks::Note(const RequestRecord& record)
{
    const auto window =
        std::partition_point(m_windows.begin(), m_windows.end(), [&](const Window& any) {
            return any.endId <= record.id;
        });
    if (window == m_windows.end() || !window->Has(record.id))
    {
        return;
    }
    if (record.outcome == Outcome::OK && !record.fromBrowserCache)
    {
        window->own.push_back(record.ResponseTime().GetSeconds());
    }
    if (++window->ended == window->endId - window->firstId && &*window == m_copyFor)
    {
        FILE* out = fdopen(m_pipe, "w");
        const std::vector<double>& times = window->own;
        const bool isSent =
            out != nullptr &&
            (times.empty() ||
             std::fwrite(times.data(), sizeof(double), times.size(), out) == times.size()) &&
            std::fflush(out) == 0;
        _exit(isSent ? EXIT_SUCCESS : EXIT_FAILURE);
    }
}

void
PacketChecks::Record() const
{
    if (m_copyFor != nullptr)
    {
        _exit(EXIT_FAILURE); // it was stopped before its window ended
    }
    std::vector<double> flows;
    std::vector<double> packets;
    uint64_t requests = 0;
    for (const Window& window : m_windows)
    {
        if (!window.withPackets)
        {
            m_recorder.Warn("the check at " + ToCell(window.start.GetSeconds()) +
                            " s did not finish, and is left out");
            continue;
        }
        const Value row =
            Value::Record({{"start_s", (m_player.GetStartTime() + window.start).GetSeconds()},
                           {"busiest", window.isBusiest},
                           {"first_id", window.firstId},
                           {"requests", window.ended}});
        m_recorder.AddRow("checks", WithErrors(row, window.own, *window.withPackets));
        flows.insert(flows.end(), window.own.begin(), window.own.end());
        packets.insert(packets.end(), window.withPackets->begin(), window.withPackets->end());
        requests += window.ended;
    }
    const Value all = WithErrors(Value::Record(), flows, packets);
    m_recorder.SetMetric("flow_error", all["error"]);
    m_recorder.SetMetric("flow_p95_error", all["p95_error"]);
    m_recorder.SetMetric("checked_flow_mean_s", all["flow_mean_s"]);
    m_recorder.SetMetric("checked_packet_mean_s", all["packet_mean_s"]);
    const double unlike = std::abs(all["flow_ok"].AsNumber() - all["packet_ok"].AsNumber());
    if (std::abs(all["error"].AsNumber()) > USUAL_MEAN_ERROR ||
        std::abs(all["p95_error"].AsNumber()) > USUAL_P95_ERROR ||
        unlike > 0.01 * static_cast<double>(requests))
    {
        m_recorder.Warn("the flow model is far from packets in the checks: the mean is off by " +
                        ToPercent(all["error"].AsNumber()) + " and p95 by " +
                        ToPercent(all["p95_error"].AsNumber()) + ", and it completed " +
                        all["flow_ok"].AsText() + " requests where packets completed " +
                        all["packet_ok"].AsText());
    }
}

} // namespace ns3::cdn
