import QtQuick 2.12
import QtQuick.Controls 2.12
import QtQuick.Layouts 1.12
import Shotcut.Controls 1.0 as Shotcut

Shotcut.KeyframableFilter {
    // MLT's names for the plug-in's parameters.
    readonly property string strengthKey: '0'
    readonly property string presetKey: '1'
    readonly property string chainKey: '2'
    readonly property real fullPercent: 200
    readonly property var builtInPresets: '@presets_with_commas@'.split(',')

    // MLT takes what precedes the first = for a key frame's time, so text is stored as a key frame.
    function storeText(key, text) {
        filter.set(key, text.includes('=') ? '0=' + text : text);
    }

    function storedText(key) {
        return filter.get(key).replace(/^[0-9:.]+="?(.*?)"?$/, '$1');
    }

    function showStrength() {
        blockUpdate = true;
        strength.value = filter.getDouble(strengthKey, getPosition()) * fullPercent;
        keyframes.checked = filter.keyframeCount(strengthKey) > 0;
        blockUpdate = false;
    }

    keyframableParameters: [strengthKey]
    startValues: [0.5]
    middleValues: [0.5]
    endValues: [0.5]
    width: 350
    height: 130
    Component.onCompleted: {
        if (filter.isNew) {
            filter.set(strengthKey, 0.5);
            filter.set(presetKey, 'auto');
        }
        preset.currentIndex = builtInPresets.indexOf(storedText(presetKey));
        preset.editText = storedText(presetKey);
        chain.text = storedText(chainKey);
        showStrength();
    }

    GridLayout {
        anchors.fill: parent
        anchors.margins: 8
        columns: 4

        Label {
            Layout.alignment: Qt.AlignRight
            text: 'Strength'
        }
        Shotcut.SliderSpinner {
            id: strength
            minimumValue: 0
            maximumValue: fullPercent
            suffix: ' %'
            onValueChanged: updateFilter(strengthKey, value / fullPercent, keyframes, getPosition())
        }
        Shotcut.UndoButton {
            onClicked: strength.value = fullPercent / 2
        }
        Shotcut.KeyframesButton {
            id: keyframes
            onToggled: toggleKeyframes(checked, strengthKey, strength.value / fullPercent)
        }

        Label {
            Layout.alignment: Qt.AlignRight
            text: 'Preset'
        }
        ComboBox {
            id: preset
            Layout.columnSpan: 3
            Layout.fillWidth: true
            editable: true
            enabled: chain.text.trim() === ''
            model: builtInPresets
            onActivated: storeText(presetKey, currentText)
            onAccepted: storeText(presetKey, editText)
        }

        Label {
            Layout.alignment: Qt.AlignRight
            text: 'Chain'
        }
        TextField {
            id: chain
            Layout.columnSpan: 3
            Layout.fillWidth: true
            placeholderText: 'In place of the preset, as in um=gain=2'
            selectByMouse: true
            onEditingFinished: storeText(chainKey, text)
        }

        Item {
            Layout.fillHeight: true
        }
    }

    Connections {
        function onPropertyChanged(name) {
            showStrength();
        }

        target: filter
    }

    Connections {
        function onPositionChanged() {
            showStrength();
        }

        target: producer
    }
}
