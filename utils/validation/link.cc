// SPDX-License-Identifier: GPL-2.0-only

// A full-duplex link between two new TUN devices, for kernels without netem. Each direction is a
// drop-tail queue, a transmitter, a delay and random loss, as a simulated link is.
//
//   validation-link DEVICE DEVICE BITS_PER_SECOND DELAY_SECONDS QUEUE_PACKETS LOSS
//
// It prints "ready" once the devices exist. When its standard input ends, it prints the mean time
// in seconds by which it delivered packets late, and the devices go with it.

#include <algorithm>
#include <array>
#include <cerrno>
#include <chrono>
#include <deque>
#include <fcntl.h>
#include <iostream>
#include <linux/if_tun.h>
#include <net/if.h>
#include <poll.h>
#include <random>
#include <string>
#include <sys/ioctl.h>
#include <system_error>
#include <unistd.h>
#include <vector>

namespace
{

struct Path
{
    double rate;
    double delay;
    std::size_t queue;
    double loss;
};

double
Now()
{
    static const auto start = std::chrono::steady_clock::now();
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

int
MakeDevice(const std::string& name)
{
    const int device = open("/dev/net/tun", O_RDWR | O_NONBLOCK);
    ifreq request{};
    request.ifr_flags = IFF_TUN | IFF_NO_PI;
    name.copy(request.ifr_name, IFNAMSIZ - 1);
    if (device < 0 || ioctl(device, TUNSETIFF, &request) < 0)
    {
        throw std::system_error(errno, std::generic_category(), "cannot make TUN device " + name);
    }
    return device;
}

class Direction
{
  public:
    Direction(int from, int to, const Path& path)
        : m_from(from),
          m_to(to),
          m_path(path),
          m_isLost(path.loss),
          m_random(std::random_device()())
    {
    }

    /// Takes all that the sender has sent.
    void Accept()
    {
        std::array<char, 2048> bytes{};
        ssize_t size = 0;
        while ((size = read(m_from, bytes.data(), bytes.size())) > 0)
        {
            const double now = Now();
            while (!m_waiting.empty() && m_waiting.front() <= now)
            {
                m_waiting.pop_front();
            }
            if (m_waiting.size() >= m_path.queue)
            {
                continue;
            }
            m_waiting.push_back(std::max(now, m_freeAt));
            m_freeAt = m_waiting.back() + 8 * static_cast<double>(size + PPP_BYTES) / m_path.rate;
            if (!m_isLost(m_random))
            {
                m_flying.push_back({m_freeAt + m_path.delay, {bytes.data(), bytes.data() + size}});
            }
        }
    }

    /// Delivers the next packet if it is due, and gives the time until there is more to do.
    double Deliver()
    {
        if (m_flying.empty())
        {
            return 1;
        }
        const Flight& flight = m_flying.front();
        const double early = flight.due - Now();
        if (early > 0)
        {
            return early;
        }
        if (write(m_to, flight.bytes.data(), flight.bytes.size()) > 0)
        {
            m_lateness -= early;
            ++m_delivered;
        }
        m_flying.pop_front();
        return 0;
    }

    double GetMeanLateness() const
    {
        return m_lateness / std::max(m_delivered, 1.0);
    }

  private:
    static constexpr ssize_t PPP_BYTES = 2; ///< The framing of ns-3's point-to-point links.

    struct Flight
    {
        double due;
        std::vector<char> bytes;
    };

    int m_from;
    int m_to;
    Path m_path;
    std::bernoulli_distribution m_isLost;
    std::mt19937_64 m_random;
    std::deque<double> m_waiting; ///< When each queued packet's transmission starts.
    std::deque<Flight> m_flying;
    double m_freeAt = 0;
    double m_lateness = 0;
    double m_delivered = 0;
};

void
Forward(int a, int b, const Path& path)
{
    Direction there(a, b, path);
    Direction back(b, a, path);
    std::array<pollfd, 3> inputs{{{a, POLLIN, 0}, {b, POLLIN, 0}, {STDIN_FILENO, POLLIN, 0}}};
    std::cout << "ready\n" << std::flush;
    while (inputs[2].revents == 0 && ((inputs[0].revents | inputs[1].revents) & POLLERR) == 0)
    {
        if (inputs[0].revents != 0)
        {
            there.Accept();
        }
        if (inputs[1].revents != 0)
        {
            back.Accept();
        }
        const double wait = std::min({there.Deliver(), back.Deliver(), 0.5});
        const timespec timeout{0, static_cast<long>(wait * 1e9)};
        ppoll(inputs.data(), inputs.size(), &timeout, nullptr);
    }
    std::cout << std::max(there.GetMeanLateness(), back.GetMeanLateness()) << '\n';
}

} // namespace

int
main(int argc, char** argv)
{
    const std::vector<std::string> words(argv + 1, argv + argc);
    try
    {
        if (words.size() != 6)
        {
            throw std::invalid_argument(
                "expected two devices, a rate, a delay, a queue and a loss");
        }
        Forward(
            MakeDevice(words[0]),
            MakeDevice(words[1]),
            {std::stod(words[2]), std::stod(words[3]), std::stoul(words[4]), std::stod(words[5])});
        return 0;
    }
    catch (const std::exception& error)
    {
        std::cerr << "validation-link: " << error.what() << '\n';
        return 1;
    }
}
