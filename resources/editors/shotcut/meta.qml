import QtQuick 2.12
import org.shotcut.qml 1.0

Metadata {
    type: Metadata.Filter
    name: 'Whet: Deblur and Denoise'
    keywords: 'sharpen restore haze noise blur soft'
    mlt_service: 'frei0r.whet'
    qml: 'ui.qml'

    keyframes {
        allowAnimateIn: false
        allowAnimateOut: false
        parameters: [
            Parameter {
                name: 'Strength'
                property: '0'
                isCurve: true
                minimum: 0
                maximum: 1
            }
        ]
    }
}
