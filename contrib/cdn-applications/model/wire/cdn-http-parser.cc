// SPDX-License-Identifier: GPL-2.0-only

// The one translation unit that includes Boost.Beast.

#include "cdn-http-message.h"

#include <boost/beast/http/basic_parser.hpp>
#include <limits>

namespace ns3::cdn
{

namespace
{

namespace http = boost::beast::http;

template <bool IS_REQUEST>
class HeadParser : public http::basic_parser<IS_REQUEST>
{
    using Text = boost::beast::string_view;
    using Error = boost::beast::error_code;

  public:
    std::optional<HttpMessage> Parse(std::string_view head)
    {
        this->header_limit(HttpMessage::LARGEST_HEAD);
        this->body_limit(std::numeric_limits<uint64_t>::max());
        Error error;
        this->put(boost::asio::const_buffer(head.data(), head.size()), error);
        if (error || !this->is_header_done() || this->chunked() || this->need_eof())
        {
            return std::nullopt;
        }
        m_message.keepAlive = this->keep_alive();
        m_message.bodySize = this->is_done() ? 0 : this->content_length().value_or(0);
        if (m_message.bodySize > HttpMessage::LARGEST_REAL_BODY && !m_message.HasVirtualBody())
        {
            return std::nullopt;
        }
        return std::move(m_message);
    }

  private:
    void on_request_impl(http::verb, Text method, Text target, int, Error&) override
    {
        m_message.method.assign(method.data(), method.size());
        m_message.target.assign(target.data(), target.size());
    }

    void on_response_impl(int status, Text, int, Error&) override
    {
        m_message.status = status;
    }

    void on_field_impl(http::field, Text name, Text value, Error&) override
    {
        m_message.fields.emplace_back(std::string(name.data(), name.size()),
                                      std::string(value.data(), value.size()));
    }

    // The parser is given heads only.
    void on_header_impl(Error&) override
    {
    }

    void on_body_init_impl(const boost::optional<uint64_t>&, Error&) override
    {
    }

    std::size_t on_body_impl(Text, Error&) override
    {
        return 0;
    }

    void on_chunk_header_impl(uint64_t, Text, Error&) override
    {
    }

    std::size_t on_chunk_body_impl(uint64_t, Text, Error&) override
    {
        return 0;
    }

    void on_finish_impl(Error&) override
    {
    }

    HttpMessage m_message;
};

} // namespace

std::optional<HttpMessage>
ParseHttpHead(HttpMessage::Kind kind, std::string_view head)
{
    return kind == HttpMessage::Kind::REQUEST ? HeadParser<true>().Parse(head)
                                              : HeadParser<false>().Parse(head);
}

} // namespace ns3::cdn
