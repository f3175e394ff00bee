// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-packet-capture.h"

#include "ns3/boolean.h"
#include "ns3/cdn-error.h"
#include "ns3/simulator.h"
#include "ns3/trace-helper.h"

namespace ns3::cdn
{

PacketCapture::PacketCapture(std::string path)
    : m_path(std::move(path)),
      m_file(CreateObjectWithAttributes<PcapFileWrapper>("NanosecMode", BooleanValue(true)))
{
    m_file->Open(m_path, std::ios::out);
    if (m_file->Fail())
    {
        throw InputError(m_path, 0, "cannot write this packet capture");
    }
    m_file->Init(PcapHelper::DLT_PPP);
}

void
PacketCapture::Listen(const Ptr<NetDevice>& device, const std::string& traceSource)
{
    device->TraceConnectWithoutContext(
        traceSource,
        MakeCallback(&PacketCapture::Write, Ptr<PacketCapture>(this)));
}

bool
PacketCapture::Close()
{
    if (m_file)
    {
        m_file->Close();
        m_isWhole = !m_file->Fail();
        m_file = nullptr;
    }
    return m_isWhole;
}

const std::string&
PacketCapture::GetPath() const
{
    return m_path;
}

void
PacketCapture::Write(Ptr<const Packet> packet)
{
    if (m_file && !m_file->Fail())
    {
        m_file->Write(Simulator::Now(), packet);
    }
}

} // namespace ns3::cdn
