// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-value.h"

#include <nlohmann/json.hpp>

namespace ns3::cdn
{

namespace
{

using Json = nlohmann::ordered_json;

Json
MakeJson(const Value& value)
{
    Json json;
    switch (value.GetKind())
    {
    case Value::Kind::BOOLEAN:
        return value.AsInteger() != 0;
    case Value::Kind::INTEGER:
        return value.AsInteger();
    case Value::Kind::NUMBER:
        return value.AsNumber();
    case Value::Kind::TEXT:
        return value.AsText();
    case Value::Kind::LIST:
        json = Json::array();
        for (const Value& item : value.Items())
        {
            json.push_back(MakeJson(item));
        }
        return json;
    case Value::Kind::RECORD:
        json = Json::object();
        for (std::size_t i = 0; i < value.Names().size(); ++i)
        {
            json[value.Names()[i]] = MakeJson(value.Items()[i]);
        }
        return json;
    default:
        return json;
    }
}

} // namespace

std::string
ToJson(const Value& value)
{
    return MakeJson(value).dump(2, ' ', false, Json::error_handler_t::replace);
}

} // namespace ns3::cdn
