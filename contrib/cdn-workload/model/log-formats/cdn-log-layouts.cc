// SPDX-License-Identifier: GPL-2.0-only

// The vendors that do not name their fields. cdn-log-field-names.cc gives the variables their
// meanings; one that it does not know is only shown as unused.

#include "cdn-log-pattern.h"

namespace ns3::cdn
{

const std::vector<LogLayout>&
LogLayouts()
{
    static const std::vector<LogLayout> layouts = {
        {"alb",
         "$type $time $elb $client:$port $target $request_processing_time $target_processing_time "
         "$response_processing_time $elb_status_code $target_status_code $received_bytes "
         "$sent_bytes \"$request\" \"$user_agent\" $ssl_cipher $ssl_protocol $target_group_arn "
         "\"$trace_id\" \"$domain_name\" \"$chosen_cert_arn\" $matched_rule_priority "
         "$request_creation_time $more"},
        {"alb",
         "$type $time $elb $client:$port $target $request_processing_time $target_processing_time "
         "$response_processing_time $elb_status_code $target_status_code $received_bytes "
         "$sent_bytes \"$request\" $more"},
        {"alb", // the classic load balancer
         "$time $elb $client:$port $backend $request_processing_time $backend_processing_time "
         "$response_processing_time $elb_status_code $backend_status_code $received_bytes "
         "$sent_bytes \"$request\" $more"},

        {"bunny", // with extended logging
         "$cache_status|$status|$timestamp|$bytes_sent|$pull_zone|$remote_ip|$referer|$url|$edge|"
         "$user_agent|$request_id|$country|$body_bytes|$range|$more"},
        {"bunny",
         "$cache_status|$status|$timestamp|$bytes_sent|$pull_zone|$remote_ip|$referer|$url|$more"},

        {"cloudfront", // the standard log, where its #Fields line is lost
         "$date\t$time\t$edge_location\t$sc_bytes\t$c_ip\t$cs_method\t$cs_host\t$cs_uri_stem\t"
         "$sc_status\t$cs_referer\t$user_agent\t$cs_uri_query\t$cookie\t$result_type\t$request_id\t"
         "$x_host_header\t$cs_protocol\t$cs_bytes\t$time_taken\t$x_forwarded_for\t$ssl_protocol\t"
         "$ssl_cipher\t$response_result_type\t$version\t$fle_status\t$fle_fields\t$c_port\t"
         "$time_to_first_byte\t$detailed_result_type\t$content_type\t$content_len\t"
         "$sc_range_start\t$sc_range_end\t$more"},

        // A distribution logs the fields that its owner chose, in a fixed order. Literal text
        // makes sure of the later ones. Newer logs have s_ip.
        {"cloudfront-realtime",
         "$timestamp\t$c_ip\t$time_to_first_byte\t$sc_status\t$sc_bytes\t$cs_method\t$cs_protocol\t"
         "$cs_host\t$cs_uri_stem\t$cs_bytes\t$edge_location\t$request_id\t$distribution\t"
         "$time_taken\tHTTP/$version\tIPv$ip_version\t$user_agent\t$cs_referer\t$cookie\t"
         "$cs_uri_query\t$response_result_type\t$x_forwarded_for\t$ssl_protocol\t$ssl_cipher\t"
         "$result_type\t$fle_fields\t$fle_status\t$content_type\t$content_len\t$sc_range_start\t"
         "$sc_range_end\t$more"},
        {"cloudfront-realtime",
         "$timestamp\t$c_ip\t$s_ip\t$time_to_first_byte\t$sc_status\t$sc_bytes\t$cs_method\t"
         "$cs_protocol\t$cs_host\t$cs_uri_stem\t$cs_bytes\t$edge_location\t$request_id\t"
         "$distribution\t$time_taken\tHTTP/$version\tIPv$ip_version\t$user_agent\t$cs_referer\t"
         "$cookie\t$cs_uri_query\t$response_result_type\t$x_forwarded_for\t$ssl_protocol\t"
         "$ssl_cipher\t$result_type\t$fle_fields\t$fle_status\t$content_type\t$content_len\t"
         "$sc_range_start\t$sc_range_end\t$more"},
        {"cloudfront-realtime",
         "$timestamp\t$c_ip\t$time_to_first_byte\t$sc_status\t$sc_bytes\t$cs_method\t$cs_protocol\t"
         "$cs_host\t$cs_uri_stem\t$more"},
        {"cloudfront-realtime",
         "$timestamp\t$c_ip\t$s_ip\t$time_to_first_byte\t$sc_status\t$sc_bytes\t$cs_method\t"
         "$cs_protocol\t$cs_host\t$cs_uri_stem\t$more"},
        {"cloudfront-realtime",
         "$timestamp\t$c_ip\t$sc_status\t$sc_bytes\t$cs_method\t$cs_host\t$cs_uri_stem\t$more"},

        {"envoy", // as Istio sets it up
         "[$start_time] \"$request\" $response_code $response_flags $details $termination "
         "\"$transport_failure\" $bytes_received $bytes_sent $duration $upstream_time "
         "\"$x_forwarded_for\" \"$user_agent\" \"$request_id\" \"$authority\" \"$upstream_host\" "
         "$upstream_cluster $upstream_local $downstream_local $downstream_remote_address $more"},
        {"envoy",
         "[$start_time] \"$request\" $response_code $response_flags $bytes_received $bytes_sent "
         "$duration $upstream_time \"$x_forwarded_for\" \"$user_agent\" \"$request_id\" "
         "\"$authority\" $more"},

        {"haproxy",
         "$client:$port [$start_time] $frontend $backend $timers $status $bytes_sent $extras "
         "\"$request\" $more"},

        {"keycdn",
         "$timestamp|$pop|$client|$status|$bytes_sent|$user|$zone|$host|$cache_status|\"$request\"|"
         "[$clf_date]|\"$referer\"|\"$user_agent\"|$scheme|$tls|$country|$region|"
         "\"$organization\"|$range|$more"},
        {"keycdn",
         "$timestamp|$pop|$client|$status|$bytes_sent|$user|$zone|$host|$cache_status|\"$request\"|"
         "[$clf_date]|\"$referer\"|$more"},

        {"s3", // the bucket stands for the host
         "$owner $host [$time] $remote_ip $requester $request_id $operation $object_key "
         "\"$request\" $status $error_code $bytes_sent $object_size $total_time $turn_around_time "
         "\"$referer\" $more"},

        {"twitter",
         "$timestamp,$key,$key_size,$value_size,$client_id,$method,$ttl",
         ",get,|,gets,|,set,|,GET,"},
        {"wikimedia", // upload.wikimedia.org, without its header row
         "$relative_unix\t$hashed_path_query\t$image_type\t$response_size\t$time_firstbyte",
         "\tjpeg\t|\tpng\t|\tgif\t|\tsvg+xml\t|\twebp\t"},
    };
    return layouts;
}

} // namespace ns3::cdn
