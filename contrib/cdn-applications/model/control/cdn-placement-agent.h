// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_PLACEMENT_AGENT_H
#define CDN_PLACEMENT_AGENT_H

#include "cdn-control-messages.h"
#include "cdn-courier.h"
#include "cdn-filler.h"

#include "ns3/cdn-surrogate.h"

namespace ns3::cdn
{

/// Takes a surrogate's message of changes into a view and answers it. False for any other request.
bool InterceptHoldingChanges(Directory& view,
                             ServerTotals& totals,
                             const HttpMessage& request,
                             const HttpReply& reply);

/// A surrogate's part in placing again. It counts its clients' requests, follows the controller's
/// orders, tells others what it holds, and keeps the surrogate's view of what they hold.
class PlacementAgent : public ServerExtension
{
  public:
    struct Settings
    {
        uint32_t fillConnections;
        Time announceInterval;
        std::function<void(const MoveRecord& move)> onMove;
        std::function<void(uint64_t bytes)> onMessage;
    };

    static TypeId GetTypeId();

    /// Gives the surrogate a copy of the directory. The surrogate must then be extended by this.
    PlacementAgent(Surrogate& surrogate, const Directory& directory, const Settings& settings);

    void OnUp(const Host& host) override;
    void OnDown() override;
    bool Intercept(const HttpMessage& request, const HttpReply& reply) override;

  private:
    bool InterceptGet(ObjectId object, const HttpMessage& request, const HttpReply& reply);
    HttpMessage AnswerController(const HttpMessage& request);
    void NoteChange(HoldingChange change);
    void Announce();

    Surrogate& m_surrogate;
    std::shared_ptr<Directory> m_view;
    Time m_announceInterval;
    std::optional<Host> m_host;
    Filler m_filler;
    CountReport m_counted;  ///< since the last report
    CountReport m_reported; ///< until the controller says that it has it
    std::string m_unannounced;
    std::deque<Courier> m_listeners;
    Alarm m_announceAlarm;
};

} // namespace ns3::cdn

#endif // CDN_PLACEMENT_AGENT_H
