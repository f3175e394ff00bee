// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_PACKET_CAPTURE_H
#define CDN_PACKET_CAPTURE_H

#include "ns3/net-device.h"
#include "ns3/pcap-file-wrapper.h"
#include "ns3/simple-ref-count.h"

#include <string>

namespace ns3::cdn
{

/// A pcap file of point-to-point frames with nanosecond times, fed by any number of devices.
class PacketCapture : public SimpleRefCount<PacketCapture>
{
  public:
    /// Throws InputError if the file cannot be written.
    explicit PacketCapture(std::string path);

    void Listen(const Ptr<NetDevice>& device, const std::string& traceSource);

    /// Ends the capture. Returns whether the file holds all of it.
    bool Close();

    const std::string& GetPath() const;

  private:
    void Write(Ptr<const Packet> packet);

    std::string m_path;
    Ptr<PcapFileWrapper> m_file;
    bool m_isWhole = true;
};

} // namespace ns3::cdn

#endif
